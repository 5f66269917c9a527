#include "engine/meter.h"

#include <fmt/format.h>

#include <system_error>
#include <utility>

#include "engine/setting_text.h"

namespace hdrb {
namespace {

std::string incident_text(const LogIncident& incident, const std::string& path) {
  if (incident.kind == LogIncident::Kind::recovered)
    return fmt::format("The log '{}' is being written again.", path);
  if (incident.kind == LogIncident::Kind::displaced)
    return fmt::format("The log '{}' was deleted, moved or emptied. A new one begins.", path);
  return fmt::format(
      "The log '{}' cannot be written: {}. Measuring goes on; if lines are lost, the log shows it.",
      path, incident.cause);
}

}  // namespace

void Meter::start(const MeterSettings& settings) {
  stop();
  pictures_.emplace(settings);
  log_overflow_ = settings.log_overflow;
  std::unique_ptr<LogRecorder> log;
  try {
    if (!settings.location.empty()) log = std::make_unique<LogRecorder>(settings.location);
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(),
                            fmt::format("cannot open the log '{}' for writing", settings.location));
  }
  const std::lock_guard lock(mutex_);
  programme_ = {};
  log_ = std::move(log);
}

void Meter::stop() {
  pictures_.reset();
  std::unique_ptr<LogRecorder> log;  // closed after the lock is released
  const std::lock_guard lock(mutex_);
  log = std::move(log_);
}

void Meter::change_settings(const MeterSettings& settings) {
  pictures_.value().change_settings(settings);
  log_overflow_ = settings.log_overflow;
}

FrameLight Meter::measure(const VideoFrame& frame) {
  PictureMeter& pictures = pictures_.value();
  if (has_restarted_.exchange(false)) pictures.forget_previous_picture();
  std::vector<Warning> warnings;
  FrameLight light = pictures.measure(frame, warnings);
  for (const Warning& warning : warnings) {
    log_warning(warning);
    host_.warn(warning);
  }
  return light;
}

FrameResult Meter::feed(const VideoFrame& frame) {
  FrameLight light = measure(frame);
  if (log_) {
    wait_for_disk(LogWriter::Until::room);
    start_log_file_if_due(frame.time);
  }

  std::unique_lock lock(mutex_);
  FrameResult result = programme_.feed(std::move(light), frame.time, conditions());
  if (log_) log_->write_frame(result, conditions());
  lock.unlock();
  for (const Warning& warning : result.warnings) host_.warn(warning);
  return result;
}

double Meter::look_at(const VideoFrame& frame) {
  const double mean_nits = measure(frame).mean_nits;
  return image_level(mean_nits, conditions().black_floor_nits);
}

void Meter::begin_part(const std::optional<LeadIn>& lead_in) {
  if (!log_) return;
  start_log_file_if_due({});
  const std::lock_guard lock(mutex_);
  if (lead_in) log_->write_lead_in(*lead_in);
}

void Meter::log_warning(const Warning& warning) {
  const std::lock_guard lock(mutex_);
  if (log_) log_->write_warning(warning);
}

ProgrammeEnding Meter::finish(const std::optional<std::string>& incomplete) {
  LogHeader header;  // for a stream that had no frame
  if (log_) {
    wait_for_disk(LogWriter::Until::room);
    header = log_header();
    if (const uint64_t utc_ns = system_utc_ns(); host_.is_live() == true)
      header.start = {.utc_ns = utc_ns, .run_utc_ns = utc_ns};
  }
  std::unique_lock lock(mutex_);
  ProgrammeEnding end{programme_.finish(), programme_.summary()};
  if (!log_) return end;
  log_->write_events(end.events);
  log_->write_summary(header, incomplete);
  lock.unlock();
  wait_for_disk(LogWriter::Until::empty);
  return end;
}

Events Meter::restart(Restart cause) {
  has_restarted_ = true;
  const std::lock_guard lock(mutex_);
  Events events = programme_.finish();
  if (cause == Restart::reset) {
    programme_ = {};
  } else {
    programme_.restart_adaptation();
  }
  if (log_) {
    log_->write_events(events);
    log_->write_restart(cause);
  }
  return events;
}

ProgrammeEnding Meter::end_programme() {
  const std::lock_guard lock(mutex_);
  ProgrammeEnding end{programme_.end_shot(), programme_.summary()};
  programme_.restart_summary(programme_.next_frame());
  if (log_) {
    log_->write_events(end.events);
    log_->write_end_programme(programme_.next_frame(), programme_.unfinished_events());
  }
  return end;
}

Summary Meter::summary() const {
  const std::lock_guard lock(mutex_);
  return programme_.summary();
}

LogHeader Meter::log_header() const {
  LogHeader header = host_.log_header();
  if (header.settings.empty()) header.settings = measuring_settings(pictures_.value().settings());
  return header;
}

void Meter::start_log_file_if_due(const FrameTime& time) {
  const uint64_t utc_ns = time.utc_ns != kNoTime ? time.utc_ns : system_utc_ns();
  const unsigned period_s = pictures_.value().settings().log_period_s;
  // Only this thread starts files, so this needs no lock.
  if (!log_->needs_new_file(utc_ns, period_s)) return;
  LogHeader header = log_header();
  const bool is_dated = host_.is_live() != false || period_s > 0 || log_->is_dated();
  const std::lock_guard lock(mutex_);
  if (is_dated)
    header.start = {.utc_ns = utc_ns, .frame = programme_.next_frame(), .til = programme_.til()};
  log_->begin_file(std::move(header), programme_.unfinished_events());
}

void Meter::wait_for_disk(LogWriter::Until condition) {
  LogWriter& writer = log_->writer();
  if (!writer.holds(condition)) {
    const bool may_wait = log_overflow_ == LogOverflow::wait ||
                          (log_overflow_ == LogOverflow::automatic && host_.is_live() != true);
    // At the end there is no picture left to hold up, so a working disk is worth waiting for.
    const auto worth_waiting = [&] {
      return may_wait || (condition == LogWriter::Until::empty && !writer.stalled());
    };
    while (worth_waiting() && !host_.is_stopping() && !writer.wait(condition)) {
      if (!report_log_incidents()) return;
    }
  }
  report_log_incidents();
}

bool Meter::report_log_incidents() {
  for (const LogIncident& incident : log_->writer().take_incidents()) {
    if (incident.kind == LogIncident::Kind::write_failed && log_overflow_ != LogOverflow::drop &&
        host_.log_failed(incident.cause))
      return false;
    if (incident.kind == LogIncident::Kind::displaced) log_->note_file_was_displaced();
    host_.warn({incident_text(incident, log_->path()), {"location"}});
  }
  return true;
}

}  // namespace hdrb
