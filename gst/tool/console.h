// The terminal: messages, the progress bar and Ctrl-C.
#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace hdrb {

// One line on standard error, without any URL's secrets.
void say(const std::string& text);
// On standard output. Throws std::runtime_error.
void print(const std::string& text);
void print_to_standard_error(const std::string& text);

// From here on, the first SIGINT or SIGTERM is only noted, and a failed write is only an error.
void catch_signals();
// The signal's number, or 0.
int caught_signal();

void hide_progress_bars();

// Draws on standard error, if that is a terminal, and leaves nothing behind.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  // `done` runs from 0 to 1, and is absent if the length is unknown.
  void show(uint64_t frames, std::optional<double> done) const;

 private:
  bool on_terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace hdrb
