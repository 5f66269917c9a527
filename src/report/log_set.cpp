#include "report/log_set.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "record/json_text.h"

namespace hdrb {
namespace {

std::string part_name(Part part) {
  return "part " + std::to_string(part.index) + "/" + std::to_string(part.count);
}

std::string setting_text(const Fields& settings, const std::string& name) {
  const FieldValue* value = find_field(settings, name);
  return value != nullptr ? json_value(*value) : "not set";
}

// How `other` differs from `first`, if it does.
std::optional<std::string> mismatch(const LogHeader& first, const LogHeader& other) {
  const bool by_content = !first.source_id.empty() && !other.source_id.empty();
  if (by_content ? first.source_id != other.source_id : first.source != other.source) {
    return "is from another source (" +
           (first.source == other.source ? "other content under the same name" : other.source) +
           ")";
  }
  for (const Fields* settings : {&first.settings, &other.settings}) {
    for (const Field& setting : *settings) {
      const std::string expected = setting_text(first.settings, setting.name);
      const std::string found = setting_text(other.settings, setting.name);
      if (found == expected) continue;
      std::string text = "was measured with other settings (" + setting.name;
      return text.append(" is ").append(found).append(", not ").append(expected).append(")");
    }
  }
  if (first.part.count != other.part.count)
    return "is from a scan in another number of parts (" + part_name(other.part) + ")";
  return std::nullopt;
}

// Feeds the entries of one log after another to a report.
class Replay {
 public:
  explicit Replay(Report& report) : report_(report) {}

  void begin(const LogReader& log) {
    log_ = &log;
    frames_before_ = report_.frames();
    seam_checked_ = false;
  }

  void operator()(const LeadIn& frame) { check_seam(frame); }
  void operator()(Reading& reading) {
    if (!seam_checked_) check_seam(std::nullopt);
    if (std::exchange(programme_ended_, false))
      report_.warn(
          {"The log holds several programmes, or a reset. This report covers all its frames as one "
           "programme."});
    last_frame_ = {reading.time.stream_time_ns, reading.il};
    reading.frame += frames_before_;
    report_.feed(std::move(reading), log_->conditions());
  }
  void operator()(const Warning& warning) { report_.warn(warning); }
  void operator()(Restart cause) {
    report_.restart_adaptation();
    if (cause == Restart::reset) (*this)(ProgrammeEnd{});
  }
  void operator()(ProgrammeEnd /*end*/) { programme_ended_ = report_.frames() > 0; }

  void end() {
    const Part part = log_->header().part;
    const std::optional<std::string> reason = log_->incomplete();
    if (reason && part.count > 1)
      throw std::runtime_error(log_->path() + ": " + part_name(part) +
                               " is unfinished: " + *reason);
    if (reason) report_.mark_incomplete(*reason);
    if (!seam_checked_) check_seam(std::nullopt);
  }

 private:
  void check_seam(const std::optional<LeadIn>& lead_in) {
    // Twice a reading's tolerance: the parts may come from different instruction sets.
    constexpr double kToleranceStops = 0.002;
    seam_checked_ = true;
    const bool meets = lead_in.has_value() == (report_.frames() > 0) &&
                       (!lead_in || (lead_in->stream_time_ns == last_frame_.stream_time_ns &&
                                     std::abs(lead_in->il - last_frame_.il) <= kToleranceStops));
    if (meets) return;
    throw std::runtime_error(log_->path() + ": " + part_name(log_->header().part) +
                             " does not begin where the part before it ends: the source does not "
                             "seek exactly, so scan it whole");
  }

  Report& report_;
  const LogReader* log_ = nullptr;
  uint64_t frames_before_ = 0;
  bool seam_checked_ = false;
  bool programme_ended_ = false;
  LeadIn last_frame_{};
};

}  // namespace

LogSet::LogSet(const std::vector<std::string>& paths, Interrupted interrupted)
    : interrupted_(std::move(interrupted)) {
  for (const std::string& path : paths) {
    auto reader = std::make_unique<LogReader>(path, interrupted_);
    const LogHeader header = reader->header();
    if (path != "-" && std::filesystem::is_regular_file(path)) reader.reset();
    logs_.push_back({path, header, std::move(reader)});
  }
  std::ranges::sort(logs_, {},
                    [](const Log& log) { return std::tie(log.header.part.index, log.path); });
  check_parts();
}

void LogSet::check_parts() const {
  const Log& first = logs_.front();
  const int count = first.header.part.count;
  for (const Log& log : logs_) {
    if (const std::optional<std::string> fault = mismatch(first.header, log.header))
      throw std::runtime_error(log.path + " " + *fault + " than " + first.path);
  }
  const auto twin =
      std::ranges::adjacent_find(logs_, {}, [](const Log& log) { return log.header.part.index; });
  if (twin != logs_.end()) {
    throw std::runtime_error(part_name(twin->header.part) + " is repeated: in " + twin->path +
                             " and in " + std::next(twin)->path);
  }
  int present = 0;
  while (present < std::ssize(logs_) && logs_[present].header.part.index == present + 1) ++present;
  if (present == count) return;
  const auto others = count - std::ssize(logs_) - 1;
  throw std::runtime_error(part_name({present + 1, count}) + " of " + source() + " is missing" +
                           (others > 0 ? ", and " + std::to_string(others) + " more" : ""));
}

void LogSet::replay(Report& report) {
  Replay replay(report);
  for (Log& log : logs_) {
    const std::unique_ptr<LogReader> reader =
        log.held_open ? std::move(log.held_open)
                      : std::make_unique<LogReader>(log.path, interrupted_);
    replay.begin(*reader);
    while (std::optional<LogEntry> entry = reader->next()) std::visit(replay, *entry);
    if (interrupted_()) return;
    replay.end();
  }
}

}  // namespace hdrb
