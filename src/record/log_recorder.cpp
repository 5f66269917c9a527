#include "record/log_recorder.h"

#include <utility>

#include "record/path_checks.h"

namespace hdrb {

bool LogRecorder::needs_new_file(uint64_t utc_ns, unsigned period_s) const {
  if (!has_file_ || is_displaced_) return true;
  if (period_s == 0 || !start_ || !writer_.is_regular_file()) return false;
  // A clock that is stepped back also leaves the period, and so starts a file.
  return utc_ns / to_ns(period_s) != start_->utc_ns / to_ns(period_s);
}

void LogRecorder::begin_file(LogHeader header, const Events& unfinished) {
  if (has_file_) writer_.append_summary(log_line::summary(summary_.summary(unfinished)));
  if (header.start) {
    header.start->run_utc_ns = start_ ? start_->run_utc_ns : header.start->utc_ns;
    header.start->file_index = start_ ? start_->file_index + 1 : 0;
  }
  start_ = header.start;
  writer_.begin_file(log_line::header(header), start_ ? EarlierLog::keep : EarlierLog::replace);
  has_file_ = true;
  is_displaced_ = false;
  conditions_.reset();
  summary_ = SummaryBuilder(start_ ? start_->frame : 0);
}

void LogRecorder::write_frame(const FrameResult& frame, const Conditions& conditions) {
  if (conditions_ != conditions) {
    conditions_ = conditions;
    writer_.append(log_line::signal(conditions));
  }
  write_held_warnings();
  for (const Warning& warning : frame.warnings) writer_.append(log_line::warning(warning));
  writer_.append(log_line::frame(frame.reading));
  for (const Event& event : frame.events) writer_.append(log_line::event(event));
  summary_.feed(frame, conditions);
}

void LogRecorder::write_events(const Events& events) {
  for (const Event& event : events) writer_.append(log_line::event(event));
  summary_.add(events);
}

void LogRecorder::write_restart(Restart cause) {
  if (!has_file_) return;
  writer_.append(log_line::restart(cause));
  if (cause == Restart::reset) summary_ = SummaryBuilder();
}

void LogRecorder::write_end_programme(uint64_t next_frame, const Events& unfinished) {
  if (!has_file_) return;
  writer_.append(log_line::end_programme(summary_.summary(unfinished)));
  summary_ = SummaryBuilder(next_frame);
}

void LogRecorder::write_summary(const LogHeader& header,
                                const std::optional<std::string>& incomplete) {
  if (!has_file_) {
    if (writer_.is_regular_file() && is_nonempty_file(path_)) return;
    writer_.begin_file(log_line::header(header), EarlierLog::keep);
    has_file_ = true;
  }
  write_held_warnings();
  writer_.append_summary(incomplete ? log_line::incomplete(*incomplete)
                                    : log_line::summary(summary_.summary({})));
}

void LogRecorder::write_held_warnings() {
  for (const Warning& warning : std::exchange(warnings_, {}))
    writer_.append(log_line::warning(warning));
}

}  // namespace hdrb
