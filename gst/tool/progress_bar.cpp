#include "tool/progress_bar.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <string>

#include "report/phrases.h"
#include "tool/console.h"

namespace hdrb {
namespace {

constexpr const char* kClearLine = "\r\x1b[K";

bool shows_progress = true;

}  // namespace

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
