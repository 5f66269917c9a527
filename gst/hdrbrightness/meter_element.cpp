#include "hdrbrightness/meter_element.h"

#include <fmt/format.h>

#include <system_error>
#include <utility>

#include "common/faults.h"
#include "common/mapped_picture.h"
#include "common/meta.h"
#include "common/structures.h"
#include "hdrbrightness/debug.h"
#include "record/event_fields.h"
#include "record/fields.h"

namespace hdrb {
namespace {

constexpr const char* kFrameMessage = "hdrbrightness";
constexpr const char* kSummaryMessage = "hdrbrightness-summary";

std::string valid_text(const char* text) {
  return text != nullptr ? take_string(g_utf8_make_valid(text, -1)) : "";
}

// An application may send the event too, so a kind that is not known is `other`, and the duration
// may be any type of whole number.
Cue cue_in(const GstStructure* event) {
  Cue cue{enum_named<CueKind>(valid_text(gst_structure_get_string(event, "cue")))
              .value_or(CueKind::other),
          valid_text(gst_structure_get_string(event, "cue-id"))};
  const GValue* given = gst_structure_get_value(event, "planned-duration");
  Value duration(G_TYPE_INT64);
  if (given != nullptr && g_value_transform(given, duration.get()) &&
      g_value_get_int64(duration.get()) >= 0)
    cue.planned_duration_ns = g_value_get_int64(duration.get());
  return cue;
}

}  // namespace

bool MeterElement::start() {
  GST_INFO_OBJECT(element_, "starting, with the instruction set %s",
                  name_of(chosen_instruction_set()));
  properties.refresh(current_, current_revision_);
  upstream_ = Upstream(element_);
  stream_.reset();
  conditions_.reset();
  take_interval();
  try {
    meter_.start(current_.meter);
    return true;
  } catch (const std::system_error& error) {
    post_error(GST_ELEMENT(element_), GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_OPEN_WRITE,
               error.what());
    return false;
  }
}

void MeterElement::stop() {
  GST_INFO_OBJECT(element_, "stopping");
  meter_.stop();
  take_cue();
}

void MeterElement::set_caps(const GstCaps* caps) {
  GST_INFO_OBJECT(element_, "caps: %" GST_PTR_FORMAT, caps);
  stream_.emplace(caps);
}

bool MeterElement::process(GstBuffer* buffer) {
  if (!stream_) throw std::invalid_argument("data arrived before any usable caps");
  if (properties.refresh(current_, current_revision_)) meter_.change_settings(current_.meter);
  FrameTime time = frame_time(buffer, element_->segment);
  time.utc_ns =
      upstream_.is_live_at_frame() == true ? upstream_.utc_ns(time.running_time_ns) : kNoTime;
  time.cue = take_cue();
  log_has_failed_ = false;
  const FrameResult frame = meter_.feed(MappedPicture(buffer, *stream_, GST_MAP_READ).frame(time));
  if (log_has_failed_) return false;

  const Reading& reading = frame.reading;
  GST_LOG_OBJECT(
      element_, "frame %" G_GUINT64_FORMAT " at %" GST_TIME_FORMAT ": IL %.3f, TIL %.3f, ILR %.3f",
      reading.frame, GST_TIME_ARGS(time.running_time_ns), reading.il, reading.til, reading.ilr);
  update_conditions();
  attach_meta(buffer, reading, conditions_structure_.get());
  post_frame(frame);
  post_events(frame.events);
  return true;
}

void MeterElement::note_cue(GstEvent* event) {
  if (!gst_event_has_name(event, "hdr-cue")) return;
  const Cue cue = cue_in(gst_event_get_structure(event));
  const std::lock_guard lock(mutex_);
  if (!stream_cue_ || cue.kind < stream_cue_->kind) stream_cue_ = cue;
}

void MeterElement::begin_item(const char* name) {
  const std::lock_guard lock(mutex_);
  item_name_ = valid_text(name);
}

std::optional<Cue> MeterElement::take_cue() {
  const std::lock_guard lock(mutex_);
  std::optional<Cue> cue = std::exchange(stream_cue_, std::nullopt);
  if (const std::optional<std::string> name = std::exchange(item_name_, std::nullopt)) {
    if (!cue) cue.emplace();
    if (!name->empty()) cue->id = *name;
  }
  return cue;
}

void MeterElement::update_conditions() {
  if (conditions_ == meter_.conditions()) return;
  conditions_ = meter_.conditions();
  conditions_structure_ = signal_structure(meter_.conditions());
  GST_INFO_OBJECT(element_, "measuring as %" GST_PTR_FORMAT, conditions_structure_.get());
}

void MeterElement::post_frame(const FrameResult& frame) {
  std::unique_lock lock(mutex_);
  if (!current_.post_messages) {
    interval_ = {};
  } else if (current_.interval_ns == 0 && interval_.frames == 0) {
    lock.unlock();
    post(kFrameMessage, frame_fields(frame.reading));
  } else {
    interval_.add(frame);
    if (!interval_.fills(current_.interval_ns)) return;
    lock.unlock();
    post_interval(take_interval());
  }
}

Interval MeterElement::take_interval() {
  const std::lock_guard lock(mutex_);
  return std::exchange(interval_, {});
}

void MeterElement::end_stream() {
  GST_INFO_OBJECT(element_, "the stream has ended");
  if (properties.refresh(current_, current_revision_)) meter_.change_settings(current_.meter);
  const ProgrammeEnding end = meter_.finish();
  post_interval(take_interval());
  post_end(end);
}

void MeterElement::restart(Restart cause) {
  GST_INFO_OBJECT(element_, "TIL starts afresh after a %s", name_of(cause));
  const Events events = meter_.restart(cause);
  const Interval remainder = take_interval();
  if (cause == Restart::seek) {
    post_interval(remainder);
    const std::lock_guard lock(mutex_);
    stream_cue_.reset();  // its frame has been flushed
  }
  post_events(events);
}

void MeterElement::end_programme() {
  GST_INFO_OBJECT(element_, "a programme has ended");
  post_end(meter_.end_programme());
}

StructurePtr MeterElement::summary() const {
  return to_structure(kSummaryMessage, summary_fields(meter_.summary()));
}

void MeterElement::warn(const Warning& warning) {
  if (is_about_the_log(warning)) {
    post_warning(GST_ELEMENT(element_), warning, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_WRITE);
  } else {
    post_warning(GST_ELEMENT(element_), warning);
  }
}

bool MeterElement::is_stopping() {
  // On the way to READY the source pad is shut first.
  return GST_PAD_IS_FLUSHING(element_->sinkpad) || GST_PAD_IS_FLUSHING(element_->srcpad);
}

bool MeterElement::log_failed(const std::string& cause) {
  if (is_live() == true) return false;
  post_error(GST_ELEMENT(element_), GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_WRITE,
             fmt::format("The log '{}' cannot be written: {}.", current_.meter.location, cause));
  return log_has_failed_ = true;
}

void MeterElement::post_interval(const Interval& interval) const {
  if (interval.frames > 0) post(kFrameMessage, interval_fields(interval));
}

void MeterElement::post_end(const ProgrammeEnding& end) const {
  post_events(end.events);
  post(kSummaryMessage, summary_fields(end.summary));
}

void MeterElement::post_events(const Events& events) const {
  for (const Event& event : events) {
    const std::string name = fmt::format("{}-{}", kFrameMessage, kind_of(event).name);
    GST_DEBUG_OBJECT(element_, "%s from frame %" G_GUINT64_FORMAT, name.c_str(),
                     place_of(event).frame);
    post(name.c_str(), event_fields(event));
  }
}

void MeterElement::post(const char* name, const Fields& fields) const {
  gst_element_post_message(
      GST_ELEMENT(element_),
      gst_message_new_element(GST_OBJECT(element_), to_structure(name, fields).release()));
}

}  // namespace hdrb
