#include "report/outputs/page/picture_places.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace hdrb::page {
namespace {

// The timeline knows the place of each stretch's first frame, so in a long programme this one may
// be a little earlier than was asked.
std::optional<Place> earlier_place(const Place& event, double lead_s, const Timeline& timeline) {
  if (timeline.stretches().empty()) return std::nullopt;
  const Stretch& stretch = timeline.stretch_at(event.position_s - lead_s);
  return stretch.first_frame < event.frame ? std::optional(stretch.first_place()) : std::nullopt;
}

constexpr double kWithinAFrameS = 1e-4;

void add_places_of_findings(const Findings& findings, size_t first_rank, size_t end_rank,
                            std::vector<Place>& places) {
  const auto add = [&](const std::optional<Place>& before, const Place& peak) {
    places.push_back(peak);
    if (before) places.push_back(*before);
  };
  for (size_t rank = first_rank; rank < end_rank; ++rank) {
    if (rank < findings.worst_breaches.size()) {
      const Breach& breach = findings.worst_breaches[rank];
      add(place_before(breach, findings), breach.worst_place);
    }
    if (rank < findings.largest_jumps.size()) {
      const Jump& jump = findings.largest_jumps[rank];
      if (is_step_or_ramp(jump.kind)) add(place_before(jump, findings), jump.peak);
    }
  }
}

}  // namespace

std::optional<Place> place_before(const Jump& jump, const Findings& findings) {
  // A ramp is well under way by the time that it counts as a jump.
  constexpr double kRampLeadS = 1.0;
  return earlier_place(jump, jump.kind == JumpKind::ramp ? kRampLeadS : kWithinAFrameS,
                       findings.timeline);
}

std::optional<Place> place_before(const Breach& breach, const Findings& findings) {
  if (breach.field == kJumpLimit) {
    for (const Jump& jump : findings.largest_jumps) {
      if (jump.frame == breach.frame) return place_before(jump, findings);
    }
  }
  return earlier_place(breach, kWithinAFrameS, findings.timeline);
}

// The last frame may be in a fade or black, so this takes the last that is near what the eye
// adapted to.
std::optional<Place> place_before(const JunctionRow& row, const Findings& findings) {
  constexpr double kLeadS = 5.0;
  constexpr double kNearStops = 0.5;
  const Place& end = findings.items.at(row.from->index + 1);
  const Timeline& timeline = findings.timeline;
  const Stretch* first =
      &timeline.stretch_at(std::max(end.position_s - kLeadS, row.from->position_s));
  const std::span last_seconds(first, &timeline.stretch_at(end.position_s - kWithinAFrameS) + 1);
  if (last_seconds.empty()) return std::nullopt;
  const double brightest_il = std::ranges::max(last_seconds, {}, &Stretch::il_max).il_max;
  const double seen_il = std::min(brightest_il, row.junction->til_before);
  const auto shown =
      std::find_if(last_seconds.rbegin(), last_seconds.rend(),
                   [&](const Stretch& any) { return any.il_max >= seen_il - kNearStops; });
  return shown->first_place();
}

std::vector<JunctionRow> flagged_rows(const Findings& findings) {
  std::vector<JunctionRow> rows = worst_first(junction_rows(findings));
  std::erase_if(rows, [](const JunctionRow& row) { return !row.junction->flagged; });
  rows.resize(std::min(rows.size(), Findings::kMaxEventsOfAKind));
  return rows;
}

std::vector<Place> strip_places(const Findings& findings) {
  constexpr int kPicturesInARow = 12;  // as in strip.js
  constexpr double kRowS = 600.0;      // a longer programme has more, for zooming in
  constexpr double kMaxRows = 4.0;
  const Timeline& timeline = findings.timeline;
  if (timeline.stretches().empty()) return {};
  const double start_s = timeline.stretches().front().start_s;
  const double length_s = timeline.end_s() - start_s;
  const int count =
      kPicturesInARow * static_cast<int>(std::clamp(std::ceil(length_s / kRowS), 1.0, kMaxRows));
  std::vector<Place> places;
  for (int i = 0; i < count; ++i) {
    const Stretch& stretch = timeline.stretch_at(start_s + length_s * (i + 0.5) / count);
    if (places.empty() || places.back().frame != stretch.first_frame)
      places.push_back(stretch.first_place());
  }
  return places;
}

std::vector<Place> picture_places(const Findings& findings) {
  constexpr size_t kRanksBeforeShots = 100;
  // A day's schedule has too many files to open them all, so it has only its findings' pictures.
  std::vector<Place> places = findings.is_playlist ? std::vector<Place>() : strip_places(findings);
  if (findings.checklist) {
    for (const SpecCheck& check : findings.checklist->checks) {
      if (check.first_failure) places.push_back(*check.first_failure);
    }
  }
  for (const JunctionRow& row : flagged_rows(findings)) {
    places.push_back(row.junction->peak.value().place);
    if (const std::optional<Place> before = place_before(row, findings)) places.push_back(*before);
  }
  add_places_of_findings(findings, 0, kRanksBeforeShots, places);
  for (const Shot& shot : findings.brightest_shots) {
    if (!findings.is_playlist) places.push_back(shot.sample);
  }
  add_places_of_findings(findings, kRanksBeforeShots, Findings::kMaxEventsOfAKind, places);
  return places;
}

}  // namespace hdrb::page
