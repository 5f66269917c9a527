#include "input/playlists/dash_period.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <string_view>

#include "input/playlists/address.h"
#include "input/playlists/playlist_error.h"
#include "input/playlists/playlist_text.h"

namespace hdrb {
namespace {

__extension__ using WideTicks = __int128;

int64_t narrowed(WideTicks value) {
  return static_cast<int64_t>(std::clamp<WideTicks>(value, -kLongestPlaylistTimeNs, INT64_MAX / 2));
}

std::string template_value(std::string_view identifier, const DashPeriod& period, int64_t number,
                           int64_t time) {
  constexpr int64_t kWidestNumber = 32;
  if (identifier.empty()) return "$";
  if (identifier == "RepresentationID") return period.representation_id;
  const std::string_view name = identifier.substr(0, identifier.find('%'));
  const std::string_view form = identifier.substr(name.size());
  const std::optional<int64_t> width =
      form.size() <= 2 ? 0 : parse_count(form.substr(1, form.size() - 2));
  const bool is_decimal =
      form.empty() || form.ends_with('d') || form.ends_with('u') || form.ends_with('i');
  if (!width || *width > kWidestNumber || !is_decimal ||
      (name != "Number" && name != "Time" && name != "Bandwidth"))
    throw PlaylistError(
        "a segment template has an identifier other than $RepresentationID$, $Number$, $Time$ and "
        "$Bandwidth$, or a wrong width");
  return fmt::format("{:0{}}",
                     name == "Number" ? number
                     : name == "Time" ? time
                                      : period.bandwidth,
                     std::max<int64_t>(*width, 1));
}

}  // namespace

std::string fill_template(const std::string& pattern, const DashPeriod& period, int64_t number,
                          int64_t time) {
  std::string text;
  std::string_view rest = pattern;
  while (text.size() <= kMaxAddressBytes) {  // resolve_address() refuses more
    const size_t open = rest.find('$');
    const size_t close = open == std::string_view::npos ? open : rest.find('$', open + 1);
    if (close == std::string_view::npos) return text.append(rest);
    text.append(rest.substr(0, open))
        .append(template_value(rest.substr(open + 1, close - open - 1), period, number, time));
    rest.remove_prefix(close + 1);
  }
  return text;
}

int64_t DashPeriod::to_ns(int64_t ticks) const {
  return narrowed(WideTicks{ticks} * kSecondNs / timescale);
}

int64_t DashPeriod::tick_at_or_before(int64_t time_ns) const {
  return narrowed(time_offset + WideTicks{time_ns} * timescale / kSecondNs);
}

const DashRun& DashPeriod::run_of(int64_t index) const {
  return *std::prev(
      std::ranges::upper_bound(runs, std::max<int64_t>(index, 0), {}, &DashRun::first_index));
}

int64_t DashPeriod::time_of(int64_t index) const {
  const DashRun& run = run_of(index);
  return narrowed(run.time + WideTicks{index - run.first_index} * run.duration);
}

int64_t DashPeriod::count_ended_by(int64_t time) const {
  const auto after = std::ranges::upper_bound(runs, time, {}, &DashRun::time);
  if (after == runs.begin()) return 0;
  const DashRun& run = *std::prev(after);
  return narrowed(WideTicks{run.first_index} +
                  std::min((time - run.time) / run.duration, run.count.value_or(INT64_MAX)));
}

int64_t DashPeriod::count_until(int64_t time_ns) const {
  return count_ended_by(tick_at_or_before(time_ns));
}

std::optional<int64_t> DashPeriod::count() const {
  if (runs.empty()) return 0;
  std::optional<int64_t> total;
  if (const std::optional<int64_t> last = runs.back().count)
    total = runs.back().first_index + *last;
  // The last period's duration is often rounded down, so there the list itself is believed.
  if (duration_ns && (!total || is_followed)) {
    // A segment that would begin in its last millisecond is only there through rounding.
    const int64_t end = *duration_ns > kMillisecondNs
                            ? tick_at_or_before(*duration_ns - kMillisecondNs) + 1
                            : time_offset;
    const int64_t ended = count_ended_by(end);
    total = std::min(total.value_or(INT64_MAX), ended + (time_of(ended) < end ? 1 : 0));
  }
  if (!listed.empty()) total = std::min<int64_t>(total.value_or(INT64_MAX), std::ssize(listed));
  return total;
}

int64_t DashPeriod::start_of_ns(int64_t index) const {
  return runs.empty() ? 0 : to_ns(time_of(index) - time_offset);
}

int64_t DashPeriod::position_after(int64_t index) const {
  return has_timeline ? time_of(index) + run_of(index).duration : first_number + index + 1;
}

int64_t DashPeriod::index_from(int64_t position) const {
  if (!has_timeline || runs.empty()) return std::max<int64_t>(position - first_number, 0);
  // An update may correct a duration a little, so a segment that mostly lies before is passed.
  const int64_t index = count_ended_by(position);
  return index + (position - time_of(index) > run_of(index).duration / 2 ? 1 : 0);
}

int64_t DashPeriod::expired_ns(int64_t position) const {
  if (runs.empty()) return 0;
  const DashRun& first = runs.front();
  const int64_t ticks = has_timeline
                            ? first.time - position
                            : narrowed(WideTicks{first_number - position} * first.duration);
  return ticks > first.duration / 2 ? to_ns(ticks) : 0;
}

Segment DashPeriod::segment(int64_t index) const {
  constexpr int64_t kRoundingNs = kSecondNs / 4;
  Segment segment{.init = init, .duration_ns = to_ns(run_of(index).duration), .is_gap = !has_video};
  if (!listed.empty()) {
    segment.media = listed.at(index);
  } else if (!media_template.empty()) {
    segment.media.address =
        fill_template(media_template, *this, first_number + index, time_of(index));
  } else {
    segment.is_whole_file = true;
  }
  segment.media.address = resolve_address(base_address, segment.media.address);

  const int64_t from_ns = start_of_ns(index);
  segment.shown_from_ns = std::max<int64_t>(-from_ns, 0);
  if (duration_ns && !has_timeline && !media_template.empty())
    segment.period_left_ns = *duration_ns - from_ns;
  if (duration_ns &&
      *duration_ns - from_ns < segment.duration_ns + (segment.is_whole_file ? 1 : 0)) {
    const int64_t left_ns = *duration_ns - from_ns;
    if (is_followed) segment.shown_until_ns = left_ns;
    segment.may_be_absent = !has_timeline && !media_template.empty() && index > 0 &&
                            left_ns < std::min(kRoundingNs, segment.duration_ns / 2);
    if (!has_timeline) segment.duration_ns = std::max<int64_t>(left_ns, 0);
  }
  return segment;
}

}  // namespace hdrb
