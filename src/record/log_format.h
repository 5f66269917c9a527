// The lines of a log. docs/log.md is the specification; stored logs must always open.
#pragma once

#include <string>

#include "record/fields.h"

namespace hdrb {

constexpr const char* kLogFormatName = "hdrbrightness-log";
constexpr int kLogVersion = 1;

// One share of a file, counted from 1.
struct Part {
  int index = 1;
  int count = 1;

  bool operator==(const Part&) const = default;
};

struct LogHeader {
  std::string source{};
  // Tells whether two logs are of the same content, whatever its path was. May be empty.
  std::string source_id{};
  Part part{};
  Fields settings{};
};

// The frame before a part's first, by which a join proves that no frame is lost or repeated.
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

// Each ends with its newline.
namespace log_line {
std::string header(const LogHeader& header);
std::string lead_in(const LeadIn& frame);
std::string signal(const Conditions& conditions);
std::string frame(const Reading& reading);
std::string warning(const Warning& warning);
std::string restart(Restart cause);
std::string end_programme(const Summary& summary);
std::string lost(uint64_t line_count);
// The last line of a complete log.
std::string summary(const Summary& summary);
// Stands in for the summary when the log is not the whole story.
std::string incomplete(const std::string& reason);
}  // namespace log_line

}  // namespace hdrb
