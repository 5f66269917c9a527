#include "tool/scan/measuring_pipeline.h"

#include <utility>

#include "common/faults.h"
#include "common/structures.h"
#include "tool/scan/exact_seeks.h"

namespace hdrb {
namespace {

// GstAutoplugSelectResult, which has no public header.
enum AutoplugResult { kTry = 0, kExpose = 1 };

// Audio and subtitles come out as they are.
AutoplugResult select_element(GstElement* /*bin*/, GstPad* /*pad*/, GstCaps* /*caps*/,
                              GstElementFactory* factory, gpointer /*data*/) {
  const auto is = [factory](GstElementFactoryListType type) {
    return gst_element_factory_list_is_type(factory, type) != FALSE;
  };
  const bool is_picture =
      is(GST_ELEMENT_FACTORY_TYPE_DECODER | GST_ELEMENT_FACTORY_TYPE_MEDIA_VIDEO |
         GST_ELEMENT_FACTORY_TYPE_MEDIA_IMAGE);
  return is(GST_ELEMENT_FACTORY_TYPE_DECODER) && !is(GST_ELEMENT_FACTORY_TYPE_DEMUXER) &&
                 !is_picture
             ? kExpose
             : kTry;
}

bool is_raw_video(GstPad* pad) {
  CapsPtr caps(gst_pad_get_current_caps(pad));
  if (!caps) caps.reset(gst_pad_query_caps(pad, nullptr));
  return gst_caps_get_size(caps.get()) > 0 &&
         gst_structure_has_name(gst_caps_get_structure(caps.get(), 0), "video/x-raw");
}

// The description in a missing-plugin message, unless it is for a stream that we leave alone.
std::optional<std::string> missing_for_video(GstMessage* message) {
  if (!gst_message_has_name(message, "missing-plugin")) return std::nullopt;
  const GstStructure* structure = gst_message_get_structure(message);
  std::string name = take_string(g_strdup(gst_structure_get_string(structure, "name")));
  const GValue* detail = gst_structure_get_value(structure, "detail");
  if (detail == nullptr || !GST_VALUE_HOLDS_CAPS(detail)) return name;
  const std::string type =
      gst_structure_get_name(gst_caps_get_structure(gst_value_get_caps(detail), 0));
  if (!type.starts_with("video/") && !type.starts_with("image/") && !name.ends_with("demuxer"))
    return std::nullopt;
  return name + " (" + type + ")";
}

ObjectPtr<GstElement> make_sink(bool prerolls) {
  return make_element(
      "fakesink",
      {{"sync", "false"}, {"enable-last-sample", "false"}, {"async", prerolls ? "true" : "false"}});
}

GstPad* sink_pad(GstElement* element) { return GST_PAD(element->sinkpads->data); }

}  // namespace

MeasuringPipeline::MeasuringPipeline(const std::string& uri, ObjectPtr<GstElement> meter,
                                     Listener listener)
    : listener_(std::move(listener)) {
  GstPad* measured = GST_PAD(meter->srcpads->data);
  add_probe(measured,
            GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM |
                GST_PAD_PROBE_TYPE_EVENT_FLUSH,
            [this, measured](GstPadProbeInfo* info) { return on_measured(measured, info); });
  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(make_element(
      "queue", {{"max-size-buffers", "2"}, {"max-size-bytes", "0"}, {"max-size-time", "0"}}));
  chain.push_back(std::move(meter));
  chain.push_back(make_sink(true));
  pipeline_.add_chain(chain);
  video_pad_ = sink_pad(chain.front().get());

  const ObjectPtr<GstElement> decoder = make_element("uridecodebin");
  g_object_set(decoder.get(), "uri", uri.c_str(), nullptr);
  connect_decoder(decoder.get());
  gst_bin_add(GST_BIN(pipeline_.get()), decoder.get());
  gst_bus_set_sync_handler(
      pipeline_.bus(),
      [](GstBus* /*bus*/, GstMessage* message, gpointer self) {
        static_cast<MeasuringPipeline*>(self)->on_message(message);
        return GST_BUS_PASS;
      },
      this, nullptr);
}

void MeasuringPipeline::connect_decoder(GstElement* decoder) {
  const auto pad_added = +[](GstElement* /*decoder*/, GstPad* pad, MeasuringPipeline* self) {
    self->link_stream(pad);
  };
  const auto no_more_pads = +[](GstElement* element, MeasuringPipeline* self) {
    if (!self->has_video_)
      post_error(element, GST_STREAM_ERROR, GST_STREAM_ERROR_WRONG_TYPE, "it has no video");
  };
  const auto element_added = +[](GstBin* /*bin*/, GstBin* /*parent*/, GstElement* element,
                                 MeasuringPipeline* self) { self->watch_element(element); };
  const auto source_setup =
      +[](GstElement* /*decoder*/, GstElement* source, MeasuringPipeline* self) {
        if (source->numsrcpads == 1) self->watch_bytes(GST_PAD(source->srcpads->data));
      };
  g_signal_connect(decoder, "source-setup", G_CALLBACK(source_setup), this);
  g_signal_connect(decoder, "autoplug-select", G_CALLBACK(select_element), nullptr);
  g_signal_connect(decoder, "pad-added", G_CALLBACK(pad_added), this);
  g_signal_connect(decoder, "no-more-pads", G_CALLBACK(no_more_pads), this);
  g_signal_connect(decoder, "deep-element-added", G_CALLBACK(element_added), this);
}

template <class Action>
void MeasuringPipeline::deliver(Action action) noexcept {
  const std::lock_guard lock(mutex_);
  if (stopped_) return;
  try {
    stopped_ = !action();
  } catch (const std::exception&) {
    exception_ = std::current_exception();
    stopped_ = true;
  }
  if (stopped_)
    gst_bus_post(pipeline_.bus(),
                 gst_message_new_application(nullptr, gst_structure_new_empty("stopped")));
}

void MeasuringPipeline::link_stream(GstPad* pad) {
  track_time(pad);
  const bool is_video = is_raw_video(pad);
  if (is_video && GST_PAD_LINK_SUCCESSFUL(gst_pad_link(pad, video_pad_))) {
    has_video_ = true;
    return;
  }
  ObjectPtr<GstElement> sink;
  deliver([&] {
    if (is_video)
      listener_.warning({"There are several video streams. Only the first is measured."});
    sink = make_sink(false);
    return true;
  });
  if (!sink) return;
  gst_bin_add(GST_BIN(pipeline_.get()), sink.get());

  gst_element_sync_state_with_parent(sink.get());
  gst_pad_link(pad, sink_pad(sink.get()));
}

void MeasuringPipeline::watch_element(GstElement* element) {
  if (is_of_class(element, "Demuxer")) has_demuxer_ = true;
  const std::string_view type = G_OBJECT_TYPE_NAME(element);
  // In a program stream most pictures have no time of their own, and a seek changes the guesses.
  if (type == "GstMpegPSDemux") loses_time_in_seeks_ = true;
  if (type == "GstMatroskaDemux") {
    seeks_stop_at_duration_ = true;
    remove_segment_stops(element);
  }
  if (is_of_class(element, "Decoder/Video") && element->numsinkpads == 1)
    start_at_key_frames(sink_pad(element));
  if (!frame_threads_ && type.starts_with("avdec_"))
    gst_util_set_object_arg(G_OBJECT(element), "thread-type", "slice");
}

void MeasuringPipeline::watch_bytes(GstPad* source_pad) {
  add_probe(
      source_pad,
      GST_PAD_PROBE_TYPE_PUSH | GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
      [this, finder = CutFinder(), end = uint64_t{0}](GstPadProbeInfo* info) mutable {
        if ((info->type & GST_PAD_PROBE_TYPE_BUFFER) == 0) {
          if (GST_EVENT_TYPE(info->data) == GST_EVENT_EOS) cut_in_stream_ = finder.finish(end);
          return GST_PAD_PROBE_OK;
        }
        GstBuffer* buffer = GST_BUFFER(info->data);
        const uint64_t offset =
            GST_BUFFER_OFFSET_IS_VALID(buffer) ? GST_BUFFER_OFFSET(buffer) : end;
        end = offset + gst_buffer_get_size(buffer);
        if (finder.wants_more() && end > finder.wanted_offset()) {
          std::string bytes(end - offset, '\0');
          gst_buffer_extract(buffer, 0, bytes.data(), bytes.size());
          finder.feed(offset, bytes);
        }
        return GST_PAD_PROBE_OK;
      });
}

void MeasuringPipeline::track_time(GstPad* pad) {
  add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
            [this, segment = GstSegment{}](GstPadProbeInfo* info) mutable {
              if ((info->type & GST_PAD_PROBE_TYPE_BUFFER) == 0) {
                if (GST_EVENT_TYPE(info->data) == GST_EVENT_SEGMENT)
                  gst_event_copy_segment(GST_EVENT(info->data), &segment);
                return GST_PAD_PROBE_OK;
              }
              const FrameTime time = frame_time(GST_BUFFER(info->data), segment);
              if (time.stream_time_ns == kNoTime) return GST_PAD_PROBE_OK;
              const uint64_t end_ns =
                  time.stream_time_ns + (time.duration_ns != kNoTime ? time.duration_ns : 0);
              uint64_t furthest_ns = furthest_time_ns_;
              while (end_ns > furthest_ns &&
                     !furthest_time_ns_.compare_exchange_weak(furthest_ns, end_ns)) {
              }
              return GST_PAD_PROBE_OK;
            });
}

GstPadProbeReturn MeasuringPipeline::on_measured(GstPad* pad, GstPadProbeInfo* info) {
  if ((info->type & GST_PAD_PROBE_TYPE_BUFFER) == 0) {
    GstEvent* event = GST_EVENT(info->data);
    if (GST_EVENT_TYPE(event) == GST_EVENT_SEGMENT) gst_event_copy_segment(event, &segment_);
    if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP) waits_for_seek_ = false;
    if (GST_EVENT_TYPE(event) == GST_EVENT_TAG) {
      GstTagList* tags = nullptr;
      gst_event_parse_tag(event, &tags);
      gchar* orientation = nullptr;
      if (gst_tag_list_get_string(tags, GST_TAG_IMAGE_ORIENTATION, &orientation))
        orientation_ = take_string(orientation);
    }
    return GST_PAD_PROBE_OK;
  }
  if (waits_for_seek_) return GST_PAD_PROBE_OK;
  deliver([&] {
    GstBuffer* buffer = GST_BUFFER(info->data);
    const CapsPtr caps(gst_pad_get_current_caps(pad));
    MeasuredFrame frame{buffer, caps.get(), orientation_, reading_from_meta(buffer).value(),
                        conditions_from_meta(buffer).value()};
    FrameTime& time = frame.reading.time = frame_time(buffer, segment_);
    // Running time starts again after a seek, and a part must read as the whole file does.
    if (time.stream_time_ns != kNoTime) time.running_time_ns = time.stream_time_ns;
    return listener_.frame(frame);
  });
  return GST_PAD_PROBE_OK;
}

void MeasuringPipeline::on_message(GstMessage* message) {
  if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_WARNING) {
    GError* raw_error = nullptr;
    gst_message_parse_warning(message, &raw_error, nullptr);
    const ErrorPtr error(raw_error);
    if (g_error_matches(error.get(), GST_STREAM_ERROR, GST_STREAM_ERROR_CODEC_NOT_FOUND)) return;
    deliver([&] {
      listener_.warning(warning_from_message(message));
      return true;
    });
  } else if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ELEMENT) {
    std::optional<std::string> missing = missing_for_video(message);
    if (!missing) return;
    const std::lock_guard lock(mutex_);
    missing_element_ = std::move(missing);
  }
}

MeasuringPipeline::Ending MeasuringPipeline::wait_for(GstMessageType goal) {
  constexpr GstClockTime kTickNs = 100 * GST_MSECOND;
  Ending ending;
  for (bool waiting = true; waiting;) {
    const MessagePtr message(gst_bus_timed_pop_filtered(
        pipeline_.bus(), kTickNs,
        static_cast<GstMessageType>(goal | GST_MESSAGE_ERROR | GST_MESSAGE_APPLICATION)));
    if (!message) {
      waiting = listener_.tick();
    } else if (GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_ERROR) {
      ending.error = error_text(message.get());
      waiting = false;
    } else {
      ending.reached_eos = GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_EOS;
      waiting = GST_MESSAGE_TYPE(message.get()) != goal &&
                !gst_message_has_name(message.get(), "stopped");
    }
  }
  const std::lock_guard lock(mutex_);
  if (goal == GST_MESSAGE_EOS) {
    if (std::exchange(stopped_, true)) ending = {};  // whatever came after that is not ours
  }
  if (exception_) std::rethrow_exception(exception_);
  if (ending.error && missing_element_ && !has_video_)
    ending.error = "GStreamer has no " + *missing_element_ + " installed";
  return ending;
}

MeasuringPipeline::Ending MeasuringPipeline::preroll() {
  waits_for_seek_ = true;
  if (gst_element_set_state(pipeline_.get(), GST_STATE_PAUSED) == GST_STATE_CHANGE_NO_PREROLL)
    return {};  // live
  return wait_for(GST_MESSAGE_ASYNC_DONE);
}

bool MeasuringPipeline::can_seek() const {
  const QueryPtr query(gst_query_new_seeking(GST_FORMAT_TIME));
  gboolean seekable = FALSE;
  if (gst_pad_peer_query(video_pad_, query.get()))
    gst_query_parse_seeking(query.get(), nullptr, &seekable, nullptr, nullptr);
  return seekable != FALSE && !loses_time_in_seeks_;
}

bool MeasuringPipeline::seek(uint64_t stream_time_ns) {
  GstEvent* event = gst_event_new_seek(
      1.0, GST_FORMAT_TIME,
      static_cast<GstSeekFlags>(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE |
                                GST_SEEK_FLAG_KEY_UNIT | GST_SEEK_FLAG_SNAP_BEFORE),
      GST_SEEK_TYPE_SET, static_cast<gint64>(stream_time_ns), GST_SEEK_TYPE_NONE, -1);
  return gst_pad_push_event(video_pad_, event) != FALSE;
}

MeasuringPipeline::Ending MeasuringPipeline::run() {
  gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);  // a failure comes on the bus
  return wait_for(GST_MESSAGE_EOS);
}

std::optional<uint64_t> MeasuringPipeline::declared_duration_ns() const {
  gint64 duration_ns = 0;
  if (!has_demuxer_ || !gst_pad_peer_query_duration(video_pad_, GST_FORMAT_TIME, &duration_ns) ||
      duration_ns <= 0)
    return std::nullopt;
  return duration_ns;
}

}  // namespace hdrb
