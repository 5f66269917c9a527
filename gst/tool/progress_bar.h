#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace hdrb {

// For --quiet.
void hide_progress_bars();

// Draws on standard error, if that is a terminal, and erases itself when it is destroyed.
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
