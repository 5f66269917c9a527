#include "hdrbrightness/meter.h"

#include <fmt/core.h>

#include <system_error>
#include <utility>

#include "common/faults.h"
#include "common/meta.h"
#include "common/structures.h"
#include "hdrbrightness/debug.h"
#include "record/event_fields.h"
#include "record/fields.h"

namespace hdrb {
namespace {

constexpr const char* kFrameMessage = "hdrbrightness";
constexpr const char* kSummaryMessage = "hdrbrightness-summary";

}  // namespace

bool Meter::start() {
  const MeterSettings initial = settings.get();
  const InstructionSet instruction_set = chosen_instruction_set();
  GST_INFO_OBJECT(element_, "starting, with the instruction set %s", name_of(instruction_set));
  buffer_meter_.emplace(instruction_set, initial);
  upstream_ = Upstream(element_);
  conditions_.reset();
  std::unique_ptr<ElementLog> log;
  try {
    if (!initial.location.empty())
      log = std::make_unique<ElementLog>(element_, upstream_, initial.location);
  } catch (const std::system_error& error) {
    post_error(
        GST_ELEMENT(element_), GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_OPEN_WRITE,
        fmt::format("cannot open the log '{}' for writing: {}", initial.location, error.what()));
    return false;
  }
  const std::lock_guard lock(mutex_);
  programme_ = {};
  interval_ = {};
  log_ = std::move(log);
  return true;
}

void Meter::stop() {
  GST_INFO_OBJECT(element_, "stopping");
  buffer_meter_.reset();
  std::unique_ptr<ElementLog> log;  // closed after the lock is released
  const std::lock_guard lock(mutex_);
  log = std::move(log_);
}

void Meter::set_caps(const GstCaps* caps) {
  GST_INFO_OBJECT(element_, "caps: %" GST_PTR_FORMAT, caps);
  buffer_meter_.value().set_caps(caps);
}

bool Meter::process(GstBuffer* buffer) {
  BufferMeter& meter = buffer_meter_.value();
  const std::vector<Warning> warnings = meter.update(settings);
  for (const Warning& warning : warnings) post_warning(GST_ELEMENT(element_), warning);
  const std::optional<bool> is_live = upstream_.is_live_at_frame();
  FrameTime time = frame_time(buffer, element_->segment);
  time.utc_ns = is_live == true ? upstream_.utc_ns(time.running_time_ns) : kNoTime;

  if (has_restarted_.exchange(false)) meter.forget_previous_picture();
  FrameLight light = meter.measure(buffer);
  update_conditions();
  if (log_) {
    if (!log_->wait_for_disk(LogWriter::Until::room, meter.settings().log_overflow)) return false;
    start_log_file_if_due(time, is_live != false);
  }

  const auto [frame, full_interval] = add_frame(std::move(light), time, warnings);
  const Reading& reading = frame.reading;
  GST_LOG_OBJECT(
      element_, "frame %" G_GUINT64_FORMAT " at %" GST_TIME_FORMAT ": IL %.3f, TIL %.3f, ILR %.3f",
      reading.frame, GST_TIME_ARGS(time.running_time_ns), reading.il, reading.til, reading.ilr);
  attach_meta(buffer, reading, conditions_structure_.get());
  for (const Warning& warning : frame.warnings) post_warning(GST_ELEMENT(element_), warning);
  if (full_interval) {
    post(kFrameMessage, interval_fields(*full_interval));
  } else if (meter.settings().post_messages && meter.settings().interval_ns == 0) {
    post(kFrameMessage, frame_fields(reading));
  }
  post_events(frame.events);
  return true;
}

void Meter::update_conditions() {
  const Conditions& conditions = buffer_meter_.value().conditions();
  if (conditions_ == conditions) return;
  conditions_ = conditions;
  conditions_structure_ = signal_structure(conditions);
  GST_INFO_OBJECT(element_, "measuring as %" GST_PTR_FORMAT, conditions_structure_.get());
}

void Meter::start_log_file_if_due(const FrameTime& time, bool may_be_live) {
  const uint64_t utc_ns = time.utc_ns != kNoTime ? time.utc_ns : system_utc_ns();
  const unsigned period_s = buffer_meter_.value().settings().log_period_s;
  // Only this thread starts files, so this needs no lock. The header is also made without it,
  // because it queries upstream.
  if (!log_->recorder().needs_new_file(utc_ns, period_s)) return;
  GST_INFO_OBJECT(element_, "starting a log file");
  LogHeader header = log_->header();
  const std::lock_guard lock(mutex_);
  if (may_be_live || period_s > 0)
    header.start = {.utc_ns = utc_ns, .frame = programme_.next_frame(), .til = programme_.til()};
  log_->recorder().begin_file(std::move(header), programme_.unfinished_events());
}

Meter::Outcome Meter::add_frame(FrameLight light, const FrameTime& time,
                                const std::vector<Warning>& warnings) {
  const MeterSettings& current = buffer_meter_.value().settings();
  const std::lock_guard lock(mutex_);
  Outcome outcome{programme_.feed(std::move(light), time, conditions_.value())};
  if (log_) log_->recorder().write_frame(outcome.frame, conditions_.value(), warnings);
  if (!current.post_messages) {
    interval_ = {};
  } else if (current.interval_ns > 0 || interval_.frames > 0) {
    interval_.add(outcome.frame);
    if (interval_.fills(current.interval_ns)) outcome.full_interval = std::exchange(interval_, {});
  }
  return outcome;
}

void Meter::end_stream() {
  GST_INFO_OBJECT(element_, "the stream has ended");
  const LogOverflow overflow = settings.get().log_overflow;
  if (log_) log_->wait_for_disk(LogWriter::Until::room, overflow);
  LogHeader header = log_ ? log_->header() : LogHeader();  // for a stream that had no frame
  if (const uint64_t utc_ns = system_utc_ns(); upstream_.ask_if_live() == true)
    header.start = {.utc_ns = utc_ns, .run_utc_ns = utc_ns};
  std::unique_lock lock(mutex_);
  const Interval remainder = std::exchange(interval_, {});
  const Events events = programme_.finish();
  const Summary summary = programme_.summary();
  if (log_) {
    log_->recorder().write_events(events);
    log_->recorder().write_summary(header);
  }
  lock.unlock();

  // An application may open the log as soon as it gets the summary.
  if (log_) log_->wait_for_disk(LogWriter::Until::empty, overflow);
  if (remainder.frames > 0) post(kFrameMessage, interval_fields(remainder));
  post_events(events);
  post(kSummaryMessage, summary_fields(summary));
}

void Meter::restart(Restart cause) {
  GST_INFO_OBJECT(element_, "TIL starts afresh after a %s", name_of(cause));
  has_restarted_ = true;
  std::unique_lock lock(mutex_);
  const Events events = programme_.finish();
  if (cause == Restart::reset) {
    programme_ = {};
  } else {
    programme_.restart_adaptation();
  }
  const Interval remainder = std::exchange(interval_, {});
  if (log_) {
    log_->recorder().write_events(events);
    log_->recorder().write_restart(cause);
  }
  lock.unlock();
  if (cause == Restart::seek && remainder.frames > 0)
    post(kFrameMessage, interval_fields(remainder));
  post_events(events);
}

void Meter::end_programme() {
  GST_INFO_OBJECT(element_, "a programme has ended");
  std::unique_lock lock(mutex_);
  const Events events = programme_.end_shot();
  const Summary summary = programme_.summary();
  programme_.restart_summary(programme_.next_frame());
  if (log_) {
    log_->recorder().write_events(events);
    log_->recorder().write_end_programme(programme_.next_frame(), programme_.unfinished_events());
  }
  lock.unlock();
  post_events(events);
  post(kSummaryMessage, summary_fields(summary));
}

StructurePtr Meter::summary() const {
  const std::lock_guard lock(mutex_);
  return to_structure(kSummaryMessage, summary_fields(programme_.summary()));
}

void Meter::post_events(const Events& events) const {
  for (const Event& event : events) {
    const std::string name = fmt::format("{}-{}", kFrameMessage, kind_of(event).name);
    GST_DEBUG_OBJECT(element_, "%s from frame %" G_GUINT64_FORMAT, name.c_str(),
                     place_of(event).frame);
    post(name.c_str(), event_fields(event));
  }
}

void Meter::post(const char* name, const Fields& fields) const {
  gst_element_post_message(
      GST_ELEMENT(element_),
      gst_message_new_element(GST_OBJECT(element_), to_structure(name, fields).release()));
}

}  // namespace hdrb
