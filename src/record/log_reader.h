// Reads a log, and checks it as it goes. docs/log.md is the specification.
#pragma once

#include <set>
#include <variant>

#include "record/line_reader.h"
#include "record/log_format.h"

namespace hdrb {

struct ProgrammeEnd {};
using LogEntry = std::variant<LeadIn, Reading, Warning, Restart, ProgrammeEnd>;

// Its methods throw std::runtime_error, naming the file and the line.
class LogReader {
 public:
  // Reads the header.
  LogReader(const std::string& path, const Interrupted& interrupted);

  [[nodiscard]] const std::string& path() const { return lines_.path(); }
  [[nodiscard]] const LogHeader& header() const { return header_; }

  std::optional<LogEntry> next();
  // Those of the last Reading.
  [[nodiscard]] const Conditions& conditions() const { return conditions_; }
  // After the last entry: the reason why the log is incomplete, if it is.
  [[nodiscard]] std::optional<std::string> incomplete() const;

 private:
  std::optional<LogEntry> read_entry(const Fields& line);
  std::optional<LogEntry> read_keyed_line(LineKind kind, const Fields& line);
  std::optional<LogEntry> skip_unknown_line(const std::string& key);
  Reading read_frame(const Fields& fields);
  void check_frame_count(const Fields& summary) const;

  LineReader lines_;
  LogHeader header_;
  Conditions conditions_;
  bool has_conditions_ = false;
  std::optional<uint64_t> next_frame_ = 0;  // unknown after lost lines
  uint64_t programme_frames_ = 0;
  bool lost_lines_ = false;
  bool ends_with_summary_ = false;
  bool ends_in_mid_line_ = false;
  std::optional<std::string> stated_reason_;
  std::set<std::string> unknown_keys_;
};

// Whether a regular file begins as a log does, gzipped or not.
bool is_log_file(const std::string& path);

}  // namespace hdrb
