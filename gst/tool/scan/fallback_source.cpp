#include "tool/scan/fallback_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <stdexcept>

#include "common/faults.h"
#include "common/meta.h"
#include "input/reader.h"

namespace hdrb {
namespace {

struct PadChooser {
  GstPad* ghost;
  int wanted;
  std::atomic<int> seen = 0;
};

void on_pad_added(GstElement* decoder, GstPad* pad, PadChooser* chooser) {
  const CapsPtr caps(gst_pad_query_caps(pad, nullptr));
  if (gst_caps_get_size(caps.get()) == 0 ||
      !gst_structure_has_name(gst_caps_get_structure(caps.get(), 0), "video/x-raw"))
    return;
  const int index = chooser->seen++;
  if (index == std::max(chooser->wanted, 0)) {
    gst_ghost_pad_set_target(GST_GHOST_PAD(chooser->ghost), pad);
  } else if (chooser->wanted < 0) {
    post_warning(decoder,
                 {"There are several video streams. Only the first is measured.", {"stream"}});
  }
}

void on_no_more_pads(GstElement* decoder, PadChooser* chooser) {
  if (chooser->seen > std::max(chooser->wanted, 0)) return;
  post_error(decoder, GST_STREAM_ERROR, GST_STREAM_ERROR_WRONG_TYPE,
             chooser->seen > 0 ? "it has no video stream of that number" : "it has no video");
}

// GstAutoplugSelectResult, which has no public header.
enum AutoplugResult { kTry = 0, kSkip = 2 };

// A local playlist may not open a network address.
AutoplugResult skip_playlists(GstElement* /*decoder*/, GstPad* /*pad*/, GstCaps* /*caps*/,
                              GstElementFactory* factory, gpointer /*data*/) {
  const char* classes = gst_element_factory_get_metadata(factory, GST_ELEMENT_METADATA_KLASS);
  const bool opens_others = g_strrstr(classes, "Adaptive") || g_strrstr(classes, "Network");
  return opens_others && g_strrstr(classes, "Demuxer") ? kSkip : kTry;
}

// A bin with one source pad, which gives this video stream as raw video.
ObjectPtr<GstElement> make_fallback_source(const std::string& uri, int stream) {
  ObjectPtr<GstElement> bin = make_element("bin");
  const ObjectPtr<GstElement> decoder =
      make_element("uridecodebin", {{"caps", "video/x-raw(ANY)"}, {"expose-all-streams", "false"}});
  g_object_set(decoder.get(), "uri", uri.c_str(), nullptr);
  gst_bin_add(GST_BIN(bin.get()), decoder.get());
  auto* chooser = new PadChooser{gst_ghost_pad_new_no_target("src", GST_PAD_SRC), stream};
  gst_element_add_pad(bin.get(), chooser->ghost);
  g_object_set_data_full(G_OBJECT(decoder.get()), "chooser", chooser,
                         [](gpointer held) { delete static_cast<PadChooser*>(held); });
  g_signal_connect(decoder.get(), "pad-added", G_CALLBACK(on_pad_added), chooser);
  g_signal_connect(decoder.get(), "no-more-pads", G_CALLBACK(on_no_more_pads), chooser);
  if (gst_uri_has_protocol(uri.c_str(), "file"))
    g_signal_connect(decoder.get(), "autoplug-select", G_CALLBACK(skip_playlists), nullptr);
  return bin;
}

FrameSource::Traits traits_at(GstPad* sink_pad) {
  FrameSource::Traits traits;
  const QueryPtr latency(gst_query_new_latency());
  gboolean is_live = FALSE;
  if (gst_pad_peer_query(sink_pad, latency.get()))
    gst_query_parse_latency(latency.get(), &is_live, nullptr, nullptr);
  traits.is_live = is_live != FALSE;
  gint64 duration_ns = 0;
  if (gst_pad_peer_query_duration(sink_pad, GST_FORMAT_TIME, &duration_ns) && duration_ns > 0)
    traits.duration_ns = duration_ns;
  return traits;
}

}  // namespace

FallbackFrames::FallbackFrames(const std::string& uri, int stream) {
  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(make_fallback_source(uri, stream));
  // It is not async, because an error would abort an asynchronous change of state while frames
  // were still queued.
  chain.push_back(make_element("appsink", {{"sync", "false"},
                                           {"async", "false"},
                                           {"max-buffers", "2"},
                                           {"enable-last-sample", "false"}}));
  sink_ = chain.back().get();
  accept_video_meta(sink_pad_of(sink_));
  pipeline_.add_chain(chain);
  gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);  // a failure comes on the bus
}

FrameSource::Step FallbackFrames::next() {
  constexpr int64_t kStallTimeoutS = 10;
  const bool is_first = !stream_;
  const bool had_failed = error_.has_value();
  mapped_.reset();
  sample_.reset();
  GstSample* sample = nullptr;
  g_signal_emit_by_name(sink_, "try-pull-sample", 100 * GST_MSECOND, &sample);
  gboolean has_ended = FALSE;
  g_object_get(sink_, "eos", &has_ended, nullptr);
  Step step{.warnings = take_messages()};
  if (sample != nullptr) {
    sample_.reset(sample);
    last_frame_us_ = g_get_monotonic_time();
    if (is_first) traits_ = traits_at(sink_pad_of(sink_));
    step.frame = map_sample();
  } else if (had_failed) {
    throw std::runtime_error(error_.value_or(""));
  } else if (g_get_monotonic_time() - last_frame_us_ > kStallTimeoutS * G_USEC_PER_SEC) {
    throw std::runtime_error(fmt::format("GStreamer gave no frame for {} seconds", kStallTimeoutS));
  } else {
    step.has_ended = has_ended != FALSE && !error_;
  }
  return step;
}

std::vector<Warning> FallbackFrames::take_messages() {
  std::vector<Warning> warnings;
  while (const MessagePtr message{gst_bus_pop(pipeline_.bus())}) {
    if (GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_ERROR && !error_)
      error_ = error_text(message.get());
    // A missing codec only warns for a stream that is not measured anyway, such as sound.
    if (GST_MESSAGE_TYPE(message.get()) != GST_MESSAGE_WARNING ||
        has_error_code(message.get(), GST_STREAM_ERROR, GST_STREAM_ERROR_CODEC_NOT_FOUND))
      continue;
    warnings.push_back(has_error_code(message.get(), GST_STREAM_ERROR, GST_STREAM_ERROR_DECODE)
                           ? Warning{kDamageWarning}
                           : warning_from_message(message.get()));
  }
  return warnings;
}

VideoFrame FallbackFrames::map_sample() {
  GstBuffer* buffer = gst_sample_get_buffer(sample());
  FrameTime time = frame_time(buffer, *gst_sample_get_segment(sample()));
  if (time.stream_time_ns != kNoTime) time.running_time_ns = time.stream_time_ns;
  return mapped_.emplace(buffer, stream_.emplace(gst_sample_get_caps(sample())), GST_MAP_READ)
      .frame(time);
}

}  // namespace hdrb
