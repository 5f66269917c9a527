// Turns a meter's results into a log, and starts a new file at the end of each period.
#pragma once

#include <optional>

#include "record/log_format.h"
#include "record/log_writer.h"

namespace hdrb {

// For one thread at a time. None of its methods block.
class LogRecorder {
 public:
  // Nothing on disk changes before the first frame. Throws std::system_error.
  explicit LogRecorder(const std::string& path) : path_(path), writer_(path) {}

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] LogWriter& writer() { return writer_; }

  [[nodiscard]] bool is_dated() const { return start_.has_value(); }
  // The next frame then needs a new file.
  void note_file_was_displaced() { is_displaced_ = true; }
  // Before a frame at this time. A period of 0 is one file.
  [[nodiscard]] bool needs_new_file(uint64_t utc_ns, unsigned period_s) const;
  // A header with a `start` never replaces an earlier log; its run and file index are filled in
  // here. `unfinished` is the events in progress, for the summary of the file that ends.
  void begin_file(LogHeader header, const Events& unfinished);

  void write_frame(const FrameResult& frame, const Conditions& conditions);
  // It is written with the next frame, or else with the summary.
  void write_warning(const Warning& warning) { warnings_.push_back(warning); }
  // Straight after begin_file().
  void write_lead_in(const LeadIn& frame) { writer_.append(log_line::lead_in(frame)); }
  // The rest do nothing before the first frame, when there is nothing for them to describe.
  void write_events(const Events& events);
  void write_restart(Restart cause);
  void write_end_programme(uint64_t next_frame, const Events& unfinished);
  // For a stream without frames this starts a log with `header`, but never in place of another.
  // With a reason why the log is `incomplete`, that takes the summary's place.
  void write_summary(const LogHeader& header, const std::optional<std::string>& incomplete);

 private:
  void write_held_warnings();

  std::string path_;
  LogWriter writer_;
  std::vector<Warning> warnings_;
  bool has_file_ = false;
  bool is_displaced_ = false;
  std::optional<LogStart> start_;
  std::optional<Conditions> conditions_;  // as last written to this file
  SummaryBuilder summary_;                // of this file
};

}  // namespace hdrb
