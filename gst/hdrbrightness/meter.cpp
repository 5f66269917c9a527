#include "hdrbrightness/meter.h"

#include <system_error>
#include <utility>

#include "common/faults.h"
#include "common/structures.h"
#include "measure/metrics.h"

namespace hdrb {
namespace {

constexpr const char* kFrameMessage = "hdrbrightness";
constexpr const char* kJumpMessage = "hdrbrightness-jump";
constexpr const char* kSummaryMessage = "hdrbrightness-summary";

}  // namespace

bool Meter::start() {
  const MeterSettings initial = settings.get();
  parse_percentiles(initial.percentiles);  // so that a typing error stops the start, not the stream
  buffer_meter_.emplace(chosen_instruction_set());
  conditions_.reset();
  std::unique_ptr<ElementLog> log;
  try {
    if (!initial.location.empty()) log = std::make_unique<ElementLog>(element_, initial.location);
  } catch (const std::system_error& error) {
    post_error(GST_ELEMENT(element_), GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_OPEN_WRITE,
               "cannot open the log '" + initial.location + "' for writing: " + error.what());
    return false;
  }
  const std::lock_guard lock(mutex_);
  programme_ = {};
  interval_ = {};
  log_ = std::move(log);
  return true;
}

void Meter::stop() {
  buffer_meter_.reset();
  std::unique_ptr<ElementLog> log;  // closed after the lock is released
  const std::lock_guard lock(mutex_);
  log = std::move(log_);
}

void Meter::process(GstBuffer* buffer) {
  BufferMeter& meter = buffer_meter_.value();
  const std::vector<Warning> warnings = meter.update(settings);
  for (const Warning& warning : warnings) post_warning(GST_ELEMENT(element_), warning);
  FrameLight light = meter.measure(buffer);
  if (log_) log_->keep_up(LogWriter::Until::room, meter.settings().log_overflow);

  const Outcome outcome = record(std::move(light), frame_time(buffer, element_->segment), warnings);
  const FrameResult& step = outcome.step;
  attach_meta(buffer, step.reading, conditions_structure_.get());
  if (step.warning) post_warning(GST_ELEMENT(element_), *step.warning);
  if (outcome.full_interval) {
    post(kFrameMessage, interval_fields(*outcome.full_interval));
  } else if (meter.settings().post_messages && meter.settings().interval_ns == 0) {
    post(kFrameMessage, frame_fields(step.reading));
  }
  if (step.jump) post(kJumpMessage, jump_fields(step.reading, *step.jump));
}

Meter::Outcome Meter::record(FrameLight light, const FrameTime& time,
                             const std::vector<Warning>& warnings) {
  const MeterSettings& current = buffer_meter_.value().settings();
  const Conditions& conditions = buffer_meter_.value().conditions();
  const bool changed = conditions_ != conditions;
  if (changed) {
    conditions_ = conditions;
    conditions_structure_ = signal_structure(conditions);
  }

  const std::lock_guard lock(mutex_);
  Outcome outcome{programme_.feed(std::move(light), time, conditions)};
  if (log_) {
    if (changed) log_->append(log_line::signal(conditions));
    for (const Warning& warning : warnings) log_->append(log_line::warning(warning));
    if (outcome.step.warning) log_->append(log_line::warning(*outcome.step.warning));
    log_->append(log_line::frame(outcome.step.reading));
  }
  if (!current.post_messages) {
    interval_ = {};
  } else if (current.interval_ns > 0 || interval_.frames > 0) {
    interval_.add(outcome.step);
    if (interval_.fills(current.interval_ns)) outcome.full_interval = std::exchange(interval_, {});
  }
  return outcome;
}

void Meter::end_stream() {
  const LogOverflow overflow = settings.get().log_overflow;
  if (log_) log_->keep_up(LogWriter::Until::room, overflow);
  std::unique_lock lock(mutex_);
  const Interval remainder = std::exchange(interval_, {});
  const Summary summary = programme_.summary();
  if (log_) log_->append_summary(summary);
  lock.unlock();

  // Whoever sees the summary may open the log.
  if (log_) log_->keep_up(LogWriter::Until::empty, overflow);
  if (remainder.frames > 0) post(kFrameMessage, interval_fields(remainder));
  post(kSummaryMessage, summary_fields(summary));
}

void Meter::restart(Restart cause) {
  std::unique_lock lock(mutex_);
  if (cause == Restart::reset) {
    programme_ = {};
  } else {
    programme_.restart_adaptation();
  }
  const Interval remainder = std::exchange(interval_, {});
  if (log_) log_->append(log_line::restart(cause));
  lock.unlock();
  if (cause == Restart::seek && remainder.frames > 0)
    post(kFrameMessage, interval_fields(remainder));
}

void Meter::end_programme() {
  std::unique_lock lock(mutex_);
  const Summary summary = programme_.end_programme();
  if (log_) log_->append(log_line::end_programme(summary));
  lock.unlock();
  post(kSummaryMessage, summary_fields(summary));
}

StructurePtr Meter::summary() const {
  const std::lock_guard lock(mutex_);
  return to_structure(kSummaryMessage, summary_fields(programme_.summary()));
}

void Meter::post(const char* name, const Fields& fields) const {
  gst_element_post_message(
      GST_ELEMENT(element_),
      gst_message_new_element(GST_OBJECT(element_), to_structure(name, fields).release()));
}

}  // namespace hdrb
