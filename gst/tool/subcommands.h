// Each takes its own arguments, with its name first. They throw UsageError and std::runtime_error.
#pragma once

#include <span>
#include <stdexcept>

namespace hdrb {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class ExitStatus {
  done = 0,
  failed = 1,
  wrong_usage = 2,
  flagged = 3,  // a limit was breached, or with --strict there was a warning
};

using Arguments = std::span<char*>;

ExitStatus run_scan(Arguments arguments);
ExitStatus run_report(Arguments arguments);
ExitStatus run_playlist(Arguments arguments);
ExitStatus run_monitor(Arguments arguments);
ExitStatus run_demo(Arguments arguments);

}  // namespace hdrb
