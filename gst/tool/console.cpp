#include "tool/console.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>

#include "base/number_text.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

constexpr const char* kClearLine = "\r\x1b[K";

std::atomic<int> signal_number = 0;

}  // namespace

void say(const std::string& text) { std::cerr << "hdrbrightness: " + printable(text) + "\n"; }

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int number) { signal_number = number; };
  action.sa_flags = SA_RESTART | SA_RESETHAND;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  action.sa_handler = SIG_IGN;
  action.sa_flags = 0;
  sigaction(SIGPIPE, &action, nullptr);
  sigaction(SIGXFSZ, &action, nullptr);
}

int caught_signal() { return signal_number; }

ProgressBar::ProgressBar() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (on_terminal_) std::cerr << kClearLine;
}

void ProgressBar::show(uint64_t frames, std::optional<double> done) const {
  constexpr size_t kWidth = 24;
  if (!on_terminal_ || frames == 0) return;
  const double spent_s =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  std::string line = std::to_string(frames) + " frames, " +
                     fixed_text(static_cast<double>(frames) / spent_s, 0) + " a second";
  if (done && *done > 0.0) {
    const double share = std::min(*done, 1.0);
    std::string bar(static_cast<size_t>(share * kWidth), '#');
    bar.resize(kWidth, '-');
    const std::string left = time_text(spent_s * (1.0 - share) / share);
    line = "[" + bar + "] " + fixed_text(100 * share, 0) + "%  " + line + ", " +
           left.substr(0, left.find('.')) + " left";
  }
  std::cerr << kClearLine + line;
}

}  // namespace hdrb
