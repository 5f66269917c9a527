#include "report/time_window.h"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <stdexcept>

#include "base/number_text.h"
#include "base/text.h"

namespace hdrb {
namespace {

constexpr double kDayS = 86400.0;
constexpr uint64_t kDayNs = 86'400'000'000'000;

std::optional<double> unsigned_number(std::string_view text) {
  if (text.find_first_not_of("0123456789.") != std::string_view::npos) return std::nullopt;
  return parse_number(text);
}

// Numbers with colons between, the last of which counts in units of 1 and the others in 60s.
std::optional<double> sexagesimal(const std::vector<std::string>& parts) {
  if (parts.empty() || parts.size() > 3) return std::nullopt;
  double total = 0.0;
  for (const std::string& part : parts) {
    const std::optional<double> number = unsigned_number(part);
    if (!number || (&part != &parts.front() && *number >= 60.0)) return std::nullopt;
    total = 60.0 * total + *number;
  }
  return total;
}

// As 90, 90s or 1h30m.
std::optional<double> duration_with_units_s(std::string_view text) {
  if (const std::optional<double> seconds = unsigned_number(text)) return seconds;
  if (text.empty()) return std::nullopt;
  double total_s = 0.0;
  for (const auto& [unit, unit_s] : {std::pair('h', 3600.0), {'m', 60.0}, {'s', 1.0}}) {
    const size_t end = text.find(unit);
    if (end == std::string_view::npos) continue;
    const std::optional<double> number = unsigned_number(text.substr(0, end));
    if (!number) return std::nullopt;
    total_s += *number * unit_s;
    text.remove_prefix(end + 1);
  }
  return text.empty() ? std::optional(total_s) : std::nullopt;
}

// Seconds since 1970 at the start of a day written as 2026-12-21.
std::optional<double> date_s(std::string_view text) {
  using namespace std::chrono;
  const auto part = [&](size_t at, size_t digits) {
    return static_cast<int>(unsigned_number(text.substr(at, digits)).value_or(0));
  };
  const year_month_day date = year(part(0, 4)) / part(5, 2) / part(8, 2);
  if (!date.ok() || date.year() < year(1970)) return std::nullopt;
  return kDayS * static_cast<double>(sys_days(date).time_since_epoch().count());
}

std::optional<TimeSpec> parse_clock_time(std::string_view text) {
  std::optional<double> day_s;
  if (text.size() >= 10 && text[4] == '-' && text[7] == '-') {
    day_s = date_s(text);
    if (!day_s || (text.size() > 10 && text[10] != 't' && text[10] != ' ')) return std::nullopt;
    text = text.size() > 10 ? text.substr(11) : "00:00";
  }
  const size_t zone_at = std::min(text.find_first_of("zu+-"), text.size());
  const std::string_view zone = text.substr(zone_at);
  std::optional<double> zone_minutes = 0.0;
  if (!zone.empty() && zone != "z" && zone != "utc") {
    const bool is_signed = zone[0] == '+' || zone[0] == '-';
    const std::vector<std::string> parts = split(zone.substr(1), ':');
    zone_minutes = is_signed && parts.size() == 2 ? sexagesimal(parts) : std::nullopt;
  }
  std::vector<std::string> parts = split(trimmed(text.substr(0, zone_at)), ':');
  const bool has_seconds = parts.size() == 3;
  if (parts.size() == 2) parts.emplace_back("0");
  const std::optional<double> clock_s = parts.size() == 3 ? sexagesimal(parts) : std::nullopt;
  if (!clock_s || !zone_minutes) return std::nullopt;

  TimeSpec spec{.text = {}, .resolution_ns = to_ns(has_seconds ? 1.0 : 60.0)};
  const double utc_s = *clock_s + (zone.starts_with('-') ? 60.0 : -60.0) * *zone_minutes;
  if (has_seconds && zone.empty() && !day_s) spec.offset_ns = to_ns(*clock_s);
  if (*clock_s > kDayS) return spec.offset_ns != kNoTime ? std::optional(spec) : std::nullopt;
  if (day_s) {
    spec.utc_ns = to_ns(*day_s - kDayS) + to_ns(utc_s + kDayS);
  } else {
    spec.time_of_day_ns = to_ns(utc_s + kDayS) % kDayNs;
  }
  return spec;
}

// The first moment after `utc_ns` with this time of day.
uint64_t next_occurrence_ns(uint64_t time_of_day_ns, uint64_t utc_ns) {
  const uint64_t same_day_ns = utc_ns - utc_ns % kDayNs + time_of_day_ns;
  return same_day_ns > utc_ns ? same_day_ns : same_day_ns + kDayNs;
}

bool has_reached(const TimeSpec& time, uint64_t utc_ns, uint64_t offset_ns) {
  if (utc_ns != kNoTime && time.utc_ns != kNoTime) return utc_ns >= time.utc_ns;
  if (offset_ns != kNoTime && time.offset_ns != kNoTime) return offset_ns >= time.offset_ns;
  throw std::runtime_error(
      fmt::format("'{}' is a time of day, and only the log of a live source has those; give an "
                  "offset, such as 90s or 0:01:30",
                  time.text));
}

}  // namespace

TimeSpec parse_time(std::string_view text) {
  const std::string lower = lower_case(trimmed(text));
  const bool has_plus = lower.starts_with('+');
  const std::string_view rest = std::string_view(lower).substr(has_plus ? 1 : 0);
  std::optional<double> offset_s = duration_with_units_s(rest);
  if (!offset_s && has_plus) offset_s = sexagesimal(split(rest, ':'));
  std::optional<TimeSpec> spec =
      offset_s ? TimeSpec{.text = {}, .offset_ns = to_ns(*offset_s)} : parse_clock_time(lower);
  if (!spec) {
    throw std::invalid_argument(fmt::format(
        "'{}' is not a time such as 20:14, 2026-12-21T20:14:30 or 20:14+01:00, nor an offset such "
        "as 90s or +1:30",
        text));
  }
  spec->text = text;
  return *spec;
}

std::string TimeWindow::text() const {
  const auto bound_text = [](const std::optional<TimeSpec>& time, const char* open) {
    if (!time) return std::string(open);
    return time->utc_ns != kNoTime ? fmt::format("{} UTC", utc_text(time->utc_ns)) : time->text;
  };
  return fmt::format("from {} to {}", bound_text(from_, "the start"), bound_text(to_, "the end"));
}

void TimeWindow::anchor(uint64_t start_utc_ns) {
  const auto is_time_of_day = [](const std::optional<TimeSpec>& time) {
    return time && time->time_of_day_ns != kNoTime;
  };
  for (std::optional<TimeSpec>* time : {&from_, &to_}) {
    if (*time && !is_time_of_day(*time) && (*time)->offset_ns != kNoTime)
      (*time)->utc_ns = start_utc_ns + std::min((*time)->offset_ns, kNoTime - 1 - start_utc_ns);
  }
  if (is_time_of_day(from_)) {
    // The window may open before the log does, as long as it is still open then.
    const uint64_t length_ns = is_time_of_day(to_)
                                   ? (to_->time_of_day_ns + kDayNs - from_->time_of_day_ns) % kDayNs
                                   : from_->resolution_ns;
    from_->utc_ns =
        next_occurrence_ns(from_->time_of_day_ns, start_utc_ns - std::min(start_utc_ns, length_ns));
  }
  if (is_time_of_day(to_))
    to_->utc_ns = next_occurrence_ns(to_->time_of_day_ns, from_ ? from_->utc_ns : start_utc_ns);
}

bool TimeWindow::recurs_by(uint64_t utc_ns) const {
  const std::optional<TimeSpec>& first = from_ ? from_ : to_;
  return first && first->time_of_day_ns != kNoTime && first->utc_ns != kNoTime &&
         first->utc_ns + kDayNs <= utc_ns;
}

TimeWindow::Side TimeWindow::side_of(uint64_t utc_ns, uint64_t offset_ns) const {
  if (from_ && !has_reached(*from_, utc_ns, offset_ns)) return Side::before;
  return to_ && has_reached(*to_, utc_ns, offset_ns) ? Side::after : Side::inside;
}

}  // namespace hdrb
