#include "tool/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>

#include "base/secrets.h"
#include "report/outputs/output_file.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

constexpr const char* kClearLine = "\r\x1b[K";

std::atomic<int> signal_number = 0;
bool shows_progress = true;

}  // namespace

void say(const std::string& text) {
  print_to_standard_error(fmt::format("hdrbrightness: {}\n", printable(scrub_urls(text))));
}

void print(const std::string& text) {
  OutputFile standard_output("-");
  standard_output.write(text);
  standard_output.commit();
}

void print_to_standard_error(const std::string& text) { std::fputs(text.c_str(), stderr); }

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

void hide_progress_bars() { shows_progress = false; }

ProgressBar::ProgressBar() : on_terminal_(shows_progress && isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (on_terminal_) print_to_standard_error(kClearLine);
}

void ProgressBar::show(uint64_t frames, std::optional<double> done) const {
  constexpr size_t kWidth = 24;
  if (!on_terminal_ || frames == 0) return;
  const double spent_s =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  std::string line =
      fmt::format("{} frames, {:.0f} a second", frames, static_cast<double>(frames) / spent_s);
  if (done && *done > 0.0) {
    const double fraction = std::min(*done, 1.0);
    std::string bar(static_cast<size_t>(fraction * kWidth), '#');
    bar.resize(kWidth, '-');
    const std::string left = time_text(spent_s * (1.0 - fraction) / fraction);
    line = fmt::format("[{}] {:.0f}%  {}, {} left", bar, 100 * fraction, line,
                       left.substr(0, left.find('.')));
  }
  print_to_standard_error(kClearLine + line);
}

}  // namespace hdrb
