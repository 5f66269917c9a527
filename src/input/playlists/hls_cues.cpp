#include "input/playlists/hls_cues.h"

#include <algorithm>
#include <iterator>

#include "input/cues/scte35.h"
#include "input/playlists/hls_attributes.h"
#include "input/playlists/playlist_text.h"

namespace hdrb {
namespace {

std::optional<uint64_t> planned_from(std::string_view seconds) {
  const int64_t duration_ns = parse_seconds_ns(seconds).value_or(0);
  return duration_ns > 0 ? std::optional<uint64_t>(duration_ns) : std::nullopt;
}

// The cue of a section in SCTE35-CMD.
std::optional<Cue> cue_of_command(std::string_view hexadecimal) {
  const SpliceInfo info =
      parse_scte35(parse_hexadecimal(hexadecimal).value_or(std::vector<uint8_t>()));
  std::optional<Cue> first;
  for (const CueNotice& notice : info.notices) {
    if (!notice.cancels && (!first || notice.cue.kind < first->kind)) first = notice.cue;
  }
  return first;
}

}  // namespace

bool HlsCues::read_tag(std::string_view name, std::string_view value, size_t segment) {
  if (name == "EXT-X-PROGRAM-DATE-TIME") {
    if (const auto date_ns = parse_iso_date_ns(value)) dates_ns_[segment] = *date_ns;
    return false;
  }
  if (name == "EXT-X-DATERANGE") return read_date_range(value, segment);
  const auto says = [&](std::string_view what) {
    return name == "EXT-X-SCTE35" ? hls_attribute(value, what) == "YES"
                                  : name.starts_with("EXT-X-") && name.substr(6) == what;
  };
  if (says("CUE-OUT")) {
    const std::optional<uint64_t> bare = planned_from(value.substr(0, value.find(',')));
    marks_.push_back({{CueKind::break_start, std::string(hls_attribute(value, "ID")),
                       bare ? bare : planned_from(hls_attribute(value, "DURATION"))},
                      segment});
  } else if (says("CUE-IN")) {
    marks_.push_back({{CueKind::break_end, std::string(hls_attribute(value, "ID"))}, segment});
  }
  return name.starts_with("EXT-X-CUE-") || name == "EXT-X-SCTE35";
}

// RFC 8216, 4.3.2.7.1. A later tag with the same ID adds to the first.
bool HlsCues::read_date_range(std::string_view attributes, size_t segment) {
  const auto attribute = [attributes](std::string_view name) {
    return hls_attribute(attributes, name);
  };
  const std::string id(attribute("ID"));
  const std::optional<int64_t> start_ns = parse_iso_date_ns(attribute("START-DATE"));
  if (std::optional<Cue> cue = cue_of_command(attribute("SCTE35-CMD"))) {
    if (!id.empty()) cue->id = id;
    marks_.push_back({*cue, segment, start_ns});
    return true;
  }
  if (!attribute("SCTE35-OUT").empty() && break_starts_ns_.emplace(id, start_ns).second) {
    const std::optional<uint64_t> planned = planned_from(attribute("PLANNED-DURATION"));
    marks_.push_back(
        {{CueKind::break_start, id, planned ? planned : planned_from(attribute("DURATION"))},
         segment,
         start_ns});
  }
  const bool returns = !attribute("SCTE35-IN").empty();
  const auto known = break_starts_ns_.find(id);
  if (!returns && known == break_starts_ns_.end()) return false;

  const std::optional<int64_t> out_ns =
      known != break_starts_ns_.end() ? known->second : std::nullopt;
  const std::optional<int64_t> from_ns = out_ns ? out_ns : start_ns;
  const std::optional<int64_t> duration_ns = parse_seconds_ns(attribute("DURATION"));
  std::optional<int64_t> end_ns = parse_iso_date_ns(attribute("END-DATE"));
  if (!end_ns && from_ns && duration_ns) end_ns = *from_ns + *duration_ns;
  // Some packagers give the return a range of its own.
  if (!end_ns && returns && start_ns != out_ns) end_ns = start_ns;
  if (returns || (end_ns && !dates_ns_.empty()))
    marks_.push_back({{CueKind::break_end, id}, segment, end_ns});
  return true;
}

void HlsCues::give_to(std::vector<Segment>& segments) const {
  // Dates are rounded, and a cue at a segment's start must not go to the one before.
  constexpr int64_t kRoundingNs = 10'000'000;
  std::map<int64_t, size_t> by_date;
  if (!marks_.empty() && !dates_ns_.empty() && dates_ns_.begin()->first < segments.size()) {
    int64_t date_ns = dates_ns_.begin()->second;
    for (size_t index = 0; index < dates_ns_.begin()->first; ++index)
      date_ns -= segments[index].duration_ns;
    for (size_t index = 0; index < segments.size(); date_ns += segments[index++].duration_ns) {
      if (const auto stated = dates_ns_.find(index); stated != dates_ns_.end())
        date_ns = stated->second;
      by_date[date_ns] = index;
    }
  }
  for (const Mark& mark : marks_) {
    if (!mark.date_ns || by_date.empty()) {
      if (mark.segment < segments.size()) segments[mark.segment].cues.push_back({mark.cue});
      continue;
    }
    const auto after = by_date.upper_bound(*mark.date_ns + kRoundingNs);
    if (after == by_date.begin()) continue;
    const auto [date_ns, index] = *std::prev(after);
    const int64_t offset_ns = std::max<int64_t>(*mark.date_ns - date_ns, 0);
    if (offset_ns < segments[index].duration_ns - kRoundingNs) {
      segments[index].cues.push_back({mark.cue, offset_ns});
    } else if (after != by_date.end()) {
      segments[after->second].cues.push_back({mark.cue});
    }
  }
}

}  // namespace hdrb
