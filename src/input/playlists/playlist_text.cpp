#include "input/playlists/playlist_text.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <string>

#include "base/text.h"

namespace hdrb {
namespace {

constexpr std::string_view kDecimalCharacters = "0123456789.";
constexpr int64_t kDaySeconds = 86400;

std::optional<int64_t> checked_ns(double seconds) {
  const double time_ns = seconds * kSecondNs;
  if (time_ns < 0 || time_ns > static_cast<double>(kLongestPlaylistTimeNs)) return std::nullopt;
  return std::llround(time_ns);
}

// Z, +01, +0100 or +01:00.
std::optional<int64_t> zone_offset_s(std::string_view zone) {
  if (zone.empty() || zone == "Z" || zone == "z") return 0;
  std::string digits(zone.substr(1));
  std::erase(digits, ':');
  if (digits.size() == 2) digits += "00";
  const std::optional<int64_t> value = parse_count(digits);
  if (!value || digits.size() != 4 || (zone[0] != '+' && zone[0] != '-')) return std::nullopt;
  return (*value / 100 * 3600 + *value % 100 * 60) * (zone[0] == '-' ? -1 : 1);
}

}  // namespace

std::string_view without_byte_order_mark(std::string_view text) {
  return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

std::optional<PlaylistKind> playlist_kind(std::string_view head) {
  head = trimmed(without_byte_order_mark(head));
  const auto has = [head](std::string_view part) {
    return head.find(part) != std::string_view::npos;
  };
  if (head.starts_with("#EXTM3U") && has("#EXT-X-")) return PlaylistKind::hls;
  if (head.starts_with('<') && (has("<MPD") || has(":MPD "))) return PlaylistKind::dash;
  return std::nullopt;
}

std::optional<int64_t> parse_count(std::string_view text) {
  constexpr int64_t kLargest = INT64_MAX / 2;
  text = trimmed(text);
  int64_t count = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result parsed = std::from_chars(text.data(), end, count);
  if (parsed.ec != std::errc() || parsed.ptr != end || count < 0 || count >= kLargest)
    return std::nullopt;
  return count;
}

std::optional<int64_t> parse_seconds_ns(std::string_view text) {
  const std::optional<double> seconds = parse_number(trimmed(text));
  return seconds ? checked_ns(*seconds) : std::nullopt;
}

std::optional<int64_t> parse_iso_duration_ns(std::string_view text) {
  text = trimmed(text);
  if (!text.starts_with('P') || text.size() < 3) return std::nullopt;
  double seconds = 0;
  bool in_time = false;
  for (text.remove_prefix(1); !text.empty();) {
    if (text[0] == 'T' && !in_time) {
      in_time = true;
      text.remove_prefix(1);
    }
    const size_t end = text.find_first_not_of(kDecimalCharacters);
    const std::optional<double> count = parse_number(text.substr(0, end));
    if (!count || end == std::string_view::npos) return std::nullopt;
    switch (text[end]) {
      case 'Y': seconds += *count * 365 * kDaySeconds; break;
      case 'M': seconds += in_time ? *count * 60 : *count * 30 * kDaySeconds; break;
      case 'D': seconds += *count * kDaySeconds; break;
      case 'H': seconds += *count * 3600; break;
      case 'S': seconds += *count; break;
      default: return std::nullopt;
    }
    text.remove_prefix(end + 1);
  }
  return checked_ns(seconds);
}

std::optional<int64_t> parse_iso_date_ns(std::string_view text) {
  constexpr size_t kSecondsAt = 17;
  text = trimmed(text);
  if (text.size() < kSecondsAt + 2 || text[4] != '-' || text[7] != '-' || text[13] != ':' ||
      text[16] != ':')
    return std::nullopt;
  const auto field = [text](size_t at, size_t size) { return parse_count(text.substr(at, size)); };
  const size_t zone_at =
      std::min(text.find_first_not_of(kDecimalCharacters, kSecondsAt), text.size());
  const auto hours = field(11, 2);
  const auto minutes = field(14, 2);
  const auto seconds_ns = parse_seconds_ns(text.substr(kSecondsAt, zone_at - kSecondsAt));
  const auto zone_s = zone_offset_s(text.substr(zone_at));
  const std::chrono::year_month_day date{
      std::chrono::year(static_cast<int>(field(0, 4).value_or(0))),
      std::chrono::month(static_cast<unsigned>(field(5, 2).value_or(0))),
      std::chrono::day(static_cast<unsigned>(field(8, 2).value_or(0)))};
  if (!date.ok() || !hours || !minutes || !seconds_ns || !zone_s || *seconds_ns > 61 * kSecondNs)
    return std::nullopt;
  const int64_t whole_s = std::chrono::sys_days(date).time_since_epoch().count() * kDaySeconds +
                          *hours * 3600 + *minutes * 60 - *zone_s;
  if (whole_s < -kDaySeconds || whole_s >= kLongestPlaylistTimeNs / kSecondNs) return std::nullopt;
  return whole_s * kSecondNs + *seconds_ns;
}

}  // namespace hdrb
