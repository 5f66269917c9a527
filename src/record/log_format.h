// The lines of a log. docs/log.md is the specification; stored logs must always open.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "record/fields.h"

namespace hdrb {

constexpr const char* kLogFormatName = "hdrbrightness-log";
constexpr int kLogVersion = 1;

// Which part of a file was scanned, counted from 1.
struct Part {
  int index = 1;
  int count = 1;

  bool operator==(const Part&) const = default;
};

// Places a file among the others of a channel. A run lasts from a meter's start to its stop.
struct LogStart {
  uint64_t utc_ns = kNoTime;      // of its first frame
  uint64_t run_utc_ns = kNoTime;  // of the run's first frame; the same in all of the run's files
  uint64_t file_index = 0;        // within the run; unlike the clock, it never goes back
  uint64_t frame = 0;             // the number of its first frame
  std::optional<double> til{};    // before its first frame
};

struct LogHeader {
  std::string source{};
  // Tells whether two logs are of the same content, whatever its path was. May be empty.
  std::string source_id{};
  Part part{};
  Fields settings{};
  std::optional<LogStart> start{};  // only for a live source, or with a log period
};

// Throws std::invalid_argument for a bad header, and std::domain_error for a later version.
LogHeader header_from_fields(const Fields& fields);

// The frame before a part's first. Joining parts checks with it that no frame is lost or repeated.
struct LeadIn {
  uint64_t stream_time_ns;
  double il;
};

// What made TIL start afresh.
enum class Restart { seek, reset };

template <>
struct EnumNames<Restart> {
  static constexpr std::array kNames{"seek", "reset"};
};

// The key of each line that is neither a frame nor an event.
enum class LineKind { signal, warning, lead_in, restart, end_programme, lost, summary, incomplete };

template <>
struct EnumNames<LineKind> {
  static constexpr std::array kNames{"signal",        "warning", "lead-in", "restart",
                                     "end-programme", "lost",    "summary", "incomplete"};
};

// The last signal line among these whole lines, with its newline. Empty if there is none.
std::string_view last_signal_line(std::string_view lines);

// Each ends with its newline.
namespace log_line {
std::string header(const LogHeader& header);
std::string lead_in(const LeadIn& frame);
std::string signal(const Conditions& conditions);
std::string frame(const Reading& reading);
std::string event(const Event& event);
std::string warning(const Warning& warning);
std::string restart(Restart cause);
std::string end_programme(const Summary& summary);
std::string lost(uint64_t line_count);
// The last line of a complete log.
std::string summary(const Summary& summary);
// Replaces the summary in a log that does not cover the whole stream.
std::string incomplete(const std::string& reason);
}  // namespace log_line

}  // namespace hdrb
