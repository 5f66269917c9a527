#include "report/log_set.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "base/secrets.h"
#include "record/field_access.h"
#include "record/json.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

bool is_regular_file(const std::string& path) {
  struct stat status {};
  return path != "-" && stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

std::string setting_text(const Fields& settings, const std::string& name) {
  const FieldValue* value = find_field(settings, name);
  if (value == nullptr) return name == "row-step" ? "1" : "not set";  // 0.1.0 had no row-step
  const std::optional<double> number = value_as<double>(*value);
  return number ? fmt::format("{}", *number) : json_text(*value);
}

// How the part `other` differs from `first`, if it does.
std::optional<std::string> mismatch(const LogHeader& first, const LogHeader& other) {
  const bool by_content = !first.source_id.empty() && !other.source_id.empty();
  if (by_content ? first.source_id != other.source_id : first.source != other.source) {
    return fmt::format("is from another source ({})", first.source == other.source
                                                          ? "other content under the same name"
                                                          : other.source);
  }
  for (const Fields* settings : {&first.settings, &other.settings}) {
    for (const Field& setting : *settings) {
      if (is_programme_setting(setting.name) || setting.name == "shots") continue;
      const std::string expected = setting_text(first.settings, setting.name);
      const std::string found = setting_text(other.settings, setting.name);
      if (found != expected) {
        return fmt::format("was measured with other settings ({} is {}, not {})", setting.name,
                           found, expected);
      }
    }
  }
  if (first.part.count != other.part.count)
    return fmt::format("is from a scan in another number of parts ({})", part_text(other.part));
  return std::nullopt;
}

}  // namespace

LogSet::LogSet(const std::vector<std::string>& paths, Interrupted interrupted)
    : interrupted_(std::move(interrupted)) {
  for (const std::string& path : paths) {
    try {
      auto reader = std::make_unique<LogReader>(path, interrupted_);
      LogHeader header = reader->header();
      header.source = without_secrets(header.source);  // an earlier release kept a URL's query
      if (is_regular_file(path)) reader.reset();
      logs_.push_back({path, std::move(header), std::move(reader)});
    } catch (const std::runtime_error& error) {
      if (!is_regular_file(path)) throw;
      left_out_.emplace_back(error.what());
    }
  }
  const auto is_of_a_channel = [](const Log& log) { return log.header.start.has_value(); };
  if (std::ranges::none_of(logs_, is_of_a_channel)) {
    if (!left_out_.empty()) throw std::runtime_error(left_out_.front());
    order_parts();
    return;
  }
  // A full disk, a power cut or an upgrade leaves odd files among a channel's, which must not keep
  // the others from being read.
  std::erase_if(logs_, [&](const Log& log) {
    if (is_of_a_channel(log)) return false;
    left_out_.push_back(fmt::format("{}: it has no time of day, so report on it alone", log.path));
    return true;
  });
  order_channel_files();
}

void LogSet::order_parts() {
  std::ranges::sort(logs_, {},
                    [](const Log& log) { return std::tie(log.header.part.index, log.path); });
  const Log& first = logs_.front();
  const int count = first.header.part.count;
  const auto advice = [&](const Log& log) {
    return count == 1 && log.header.part.count == 1
               ? "; to check whole programmes one after another, use 'playlist'"
               : "";
  };
  for (const Log& log : logs_) {
    if (const std::optional<std::string> fault = mismatch(first.header, log.header)) {
      throw std::runtime_error(
          fmt::format("{} {} than {}{}", log.path, *fault, first.path, advice(log)));
    }
  }
  const auto repeat =
      std::ranges::adjacent_find(logs_, {}, [](const Log& log) { return log.header.part.index; });
  if (repeat != logs_.end()) {
    throw std::runtime_error(fmt::format("{} is repeated: in {} and in {}{}",
                                         part_text(repeat->header.part), repeat->path,
                                         std::next(repeat)->path, advice(*repeat)));
  }
  int present = 0;
  while (present < std::ssize(logs_) && logs_[present].header.part.index == present + 1) ++present;
  if (present == count) return;
  const auto others = count - std::ssize(logs_) - 1;
  throw std::runtime_error(fmt::format("{} of {} is missing{}", part_text({present + 1, count}),
                                       source(),
                                       others > 0 ? fmt::format(", and {} more", others) : ""));
}

void LogSet::order_channel_files() {
  const auto order = [](const Log& log) {
    const LogStart& start = log.header.start.value();
    return std::pair(start.run_utc_ns, start.file_index);
  };
  std::ranges::sort(logs_, {}, order);
  const Log* named = nullptr;
  for (const Log& log : logs_) {
    if (log.header.source.empty()) continue;
    if (named == nullptr) named = &log;
    if (log.header.source != named->header.source) {
      throw std::runtime_error(fmt::format("{} is from another source ({}) than {}", log.path,
                                           log.header.source, named->path));
    }
  }
  if (const auto repeat = std::ranges::adjacent_find(logs_, {}, order); repeat != logs_.end()) {
    throw std::runtime_error(
        fmt::format("a log is repeated: in {} and in {}", repeat->path, std::next(repeat)->path));
  }
}

// Each file's header has the TIL to start from, so the files before the window need not be read.
void LogSet::leave_out_files_before(const TimeWindow& window) {
  auto first = logs_.begin();
  while (std::next(first) != logs_.end() &&
         window.side_of(std::next(first)->header.start.value().utc_ns, kNoTime) ==
             TimeWindow::Side::before)
    ++first;
  // The first file after a restart has no such TIL, which must then come from the file before it.
  if (first != logs_.begin() && !first->header.start.value().til) --first;
  logs_.erase(logs_.begin(), first);
}

// The header does not tell: with log-period, it has a time of day even if the source is not live.
bool LogSet::has_times_of_day() const {
  if (logs_.front().held_open) return true;
  LogReader log(logs_.front().path, interrupted_);
  while (const std::optional<LogEntry> entry = log.next()) {
    if (const auto* frame = std::get_if<Reading>(&*entry)) return frame->time.utc_ns != kNoTime;
  }
  return true;
}

void LogSet::replay(Report& report, ReplayOptions options) {
  for (const std::string& fault : left_out_)
    report.warn({fmt::format("A file is left out. {}.", fault)});
  if (const std::optional<LogStart> start = header().start;
      start && !options.window.is_everything() && has_times_of_day()) {
    options.window.anchor(start->utc_ns);
    if (options.window.recurs_by(logs_.back().header.start.value().utc_ns)) {
      report.warn(
          {fmt::format("That time of day occurs on several days of these logs. This report "
                       "runs {}; give a date for another.",
                       options.window.text())});
    }
    leave_out_files_before(options.window);
  }
  const std::string first_path = logs_.front().path;
  LogReplay replay(report, options, logs_.size() > 1);
  for (Log& log : logs_) {
    const std::unique_ptr<LogReader> reader =
        log.held_open ? std::move(log.held_open)
                      : std::make_unique<LogReader>(log.path, interrupted_);
    const bool wants_more = replay.read(*reader);
    if (interrupted_()) return;
    if (!wants_more) break;
    replay.check_end(*reader);
  }
  if (!options.window.is_everything() && report.frames() == 0)
    throw std::runtime_error(
        fmt::format("{}: there is no frame {}", first_path, options.window.text()));
}

}  // namespace hdrb
