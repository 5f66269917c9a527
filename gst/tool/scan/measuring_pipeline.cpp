#include "tool/scan/measuring_pipeline.h"

#include <utility>
#include <vector>

#include "base/secrets.h"
#include "common/faults.h"
#include "common/meta.h"
#include "hdrvideosrc/read_error.h"
#include "tool/scan/fallback_source.h"

namespace hdrb {
namespace {

// The text of hdrvideosrc's errors starts with the location. The command names the source itself,
// so it takes the bare cause from the details.
std::string error_cause(GstMessage* message) {
  const GstStructure* details = nullptr;
  gst_message_parse_error_details(message, &details);
  const char* cause =
      details != nullptr ? gst_structure_get_string(details, kCauseDetail) : nullptr;
  return cause != nullptr ? cause : error_text(message);
}

}  // namespace

MeasuringPipeline::MeasuringPipeline(ObjectPtr<GstElement> source, std::string uri,
                                     ObjectPtr<GstElement> meter, Listener listener)
    : uri_(std::move(uri)), listener_(std::move(listener)), source_(source.get()) {
  GstPad* measured = source_pad_of(meter.get());
  add_probe(measured,
            GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM |
                GST_PAD_PROBE_TYPE_EVENT_FLUSH,
            [this, measured](GstPadProbeInfo* info) { return on_measured(measured, info); });
  accept_video_meta(measured);
  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(std::move(source));
  chain.push_back(make_element(
      "queue", {{"max-size-buffers", "2"}, {"max-size-bytes", "0"}, {"max-size-time", "0"}}));
  chain.push_back(std::move(meter));
  // The sink is not async, because an error would abort an asynchronous change of state while
  // frames were still in the queue.
  chain.push_back(make_discarding_sink());
  pipeline_.add_chain(chain);
  gst_bus_set_sync_handler(
      pipeline_.bus(),
      [](GstBus* /*bus*/, GstMessage* message, gpointer data) {
        auto* self = static_cast<MeasuringPipeline*>(data);
        if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_WARNING) self->on_warning(message);
        if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) self->on_error(message);
        return GST_BUS_PASS;
      },
      this, nullptr);
}

void MeasuringPipeline::end_wait() const {
  gst_bus_post(pipeline_.bus(),
               gst_message_new_application(nullptr, gst_structure_new_empty("ended")));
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
  if (stopped_) end_wait();
}

void MeasuringPipeline::on_event(GstEvent* event) {
  if (GST_EVENT_TYPE(event) == GST_EVENT_SEGMENT) {
    gst_event_copy_segment(event, &segment_);
  } else if (GST_EVENT_TYPE(event) == GST_EVENT_TAG) {
    orientation_ = orientation_in(event).value_or(orientation_);
  } else if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP) {
    const std::lock_guard lock(mutex_);
    ending_ = {};
    waits_for_seek_ = false;
  } else if (GST_EVENT_TYPE(event) == GST_EVENT_EOS) {
    const std::lock_guard lock(mutex_);
    if (waits_for_seek_ && prerolled_) return;
    ending_.reached_eos = true;
    end_wait();
  }
}

GstPadProbeReturn MeasuringPipeline::on_measured(GstPad* pad, GstPadProbeInfo* info) {
  if ((info->type & GST_PAD_PROBE_TYPE_BUFFER) == 0) {
    on_event(GST_EVENT(info->data));
    return GST_PAD_PROBE_OK;
  }
  if (waits_for_seek_) {
    const std::lock_guard lock(mutex_);
    if (!std::exchange(prerolled_, true)) end_wait();
    return GST_PAD_PROBE_OK;  // the paused sink holds it
  }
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
  return GST_PAD_PROBE_DROP;
}

void MeasuringPipeline::on_warning(GstMessage* message) {
  // uridecodebin gives this for a stream that is not measured anyway, such as sound.
  if (has_error_code(message, GST_STREAM_ERROR, GST_STREAM_ERROR_CODEC_NOT_FOUND)) return;
  if (has_error_code(message, GST_STREAM_ERROR, GST_STREAM_ERROR_DECODE)) {
    source_saw_damage_ = true;
    return;
  }
  deliver([&] {
    Warning warning = warning_from_message(message);
    warning.message = scrub_urls(warning.message, uri_);
    listener_.warning(warning);
    return true;
  });
}

void MeasuringPipeline::on_error(GstMessage* message) {
  const bool from_source = GST_MESSAGE_SRC(message) == GST_OBJECT(source_);
  const std::lock_guard lock(mutex_);
  if (!ending_.error) {
    ending_.error = scrub_urls(error_cause(message), uri_);
    ending_.calls_for_fallback = from_source && calls_for_fallback(message);
  }
  // After its error hdrvideosrc sends EOS, behind the frames that are still to be measured.
  if (!from_source) end_wait();
}

MeasuringPipeline::Ending MeasuringPipeline::wait() {
  constexpr GstClockTime kTickNs = 100 * GST_MSECOND;
  while (
      !MessagePtr(gst_bus_timed_pop_filtered(pipeline_.bus(), kTickNs, GST_MESSAGE_APPLICATION)) &&
      listener_.tick()) {
  }
  const std::lock_guard lock(mutex_);
  if (exception_) std::rethrow_exception(exception_);
  // If the preroll has its frame, or the listener has ended the run, a later error does not count.
  const bool satisfied = waits_for_seek_ ? prerolled_ : std::exchange(stopped_, true);
  return satisfied ? Ending{} : ending_;
}

MeasuringPipeline::Ending MeasuringPipeline::preroll() {
  waits_for_seek_ = true;
  gst_element_set_state(pipeline_.get(), GST_STATE_PAUSED);  // a failure comes on the bus
  return wait();
}

MeasuringPipeline::Ending MeasuringPipeline::run() {
  gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);  // a failure comes on the bus
  return wait();
}

std::optional<uint64_t> MeasuringPipeline::duration_ns() const {
  gint64 duration_ns = 0;
  if (!gst_element_query_duration(source_, GST_FORMAT_TIME, &duration_ns) || duration_ns <= 0)
    return std::nullopt;
  return duration_ns;
}

}  // namespace hdrb
