#include "tool/monitor/journal.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "base/number_text.h"
#include "base/secrets.h"
#include "engine/meter_host.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

std::string journal_line(std::string_view text, std::optional<uint64_t> utc_ns = std::nullopt) {
  return fmt::format("{}  {}\n", utc_text(utc_ns.value_or(system_utc_ns())),
                     printable(scrub_urls(std::string(text))));
}

// Errors are ignored, because measuring must go on even if the reader has gone.
void write_or_drop(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count < 0 && errno != EINTR) return;
    if (count > 0) text.remove_prefix(count);
  }
}

}  // namespace

Journal::Journal(std::optional<int> event_descriptor)
    : event_descriptor_(event_descriptor), thread_([this] { print_lines(); }) {}

void Journal::event(std::string_view text, std::optional<uint64_t> utc_ns) {
  if (event_descriptor_) add({*event_descriptor_, journal_line(text, utc_ns)});
}

void Journal::warn(std::string_view text) {
  add({STDERR_FILENO, journal_line(fmt::format("warning: {}", text))});
}

void Journal::add(Line line) {
  constexpr size_t kMaxLines = 1000;
  const std::lock_guard lock(mutex_);
  if (lines_.size() < kMaxLines) {
    lines_.push_back(std::move(line));
  } else {
    ++lost_lines_;
  }
  changed_.notify_one();
}

void Journal::print_lines() {
  std::unique_lock lock(mutex_);
  while (!closing_ || !lines_.empty()) {
    changed_.wait(lock, [this] { return closing_ || !lines_.empty(); });
    std::deque<Line> lines = std::exchange(lines_, {});
    if (const uint64_t lost = std::exchange(lost_lines_, 0); lost > 0) {
      lines.push_back(
          {STDERR_FILENO,
           journal_line(fmt::format(
               "warning: {} of output could not be printed, because nothing was reading it",
               count_text(lost, "line", "lines")))});
    }
    lock.unlock();
    for (const Line& line : lines) write_or_drop(line.descriptor, line.text);
    lock.lock();
  }
}

void Journal::close() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    changed_.notify_one();
  }
  if (thread_.joinable()) thread_.join();
}

}  // namespace hdrb
