#include "input/cues/cue_schedule.h"

#include <algorithm>
#include <cstdlib>

namespace hdrb {
namespace {

constexpr size_t kMaxNotices = 1024;  // in each list
constexpr int64_t kLatestNoticeNs = 2'000'000'000;
constexpr int64_t kLongestRepeatNs = 5'000'000'000;
constexpr int64_t kSameTimeNs = 1'000'000;

bool has_same_id(const CueNotice& one, const CueNotice& other) {
  return one.origin == other.origin && one.cue.id == other.cue.id;
}

bool is_same_event(const CueNotice& one, const CueNotice& other) {
  return has_same_id(one, other) && one.cue.kind == other.cue.kind &&
         one.segmentation_type == other.segmentation_type;
}

// Of two cues of one kind, each may know what the other does not.
void merge(std::optional<Cue>& kept, const Cue& cue) {
  if (!kept || cue.kind < kept->kind) kept = cue;
  if (kept->kind != cue.kind) return;
  if (kept->id.empty()) kept->id = cue.id;
  if (!kept->planned_duration_ns) kept->planned_duration_ns = cue.planned_duration_ns;
}

}  // namespace

void CueSchedule::add(const std::vector<CueNotice>& notices) {
  sent_.insert(sent_.end(), notices.begin(), notices.end());
  while (sent_.size() > kMaxNotices) sent_.pop_front();
}

// Many encoders give every break the same id, so a repeat must also have the same time. One that
// names no time is a repeat until another event of that id has come between.
bool CueSchedule::is_repeat(const CueNotice& notice) const {
  const auto has_same_time = [&](const CueNotice& other) {
    return is_same_event(notice, other) && std::abs(notice.time_ns - other.time_ns) < kSameTimeNs;
  };
  if (std::ranges::any_of(past_, has_same_time)) return true;
  const auto latest = std::find_if(past_.rbegin(), past_.rend(), [&](const CueNotice& other) {
    return has_same_id(notice, other);
  });
  return notice.is_immediate && latest != past_.rend() && is_same_event(notice, *latest) &&
         notice.time_ns - latest->time_ns < kLongestRepeatNs;
}

void CueSchedule::receive(CueNotice notice) {
  if (notice.cancels) {
    // A break that has begun is not undone, and keeps its return.
    std::erase_if(to_come_, [&](const CueNotice& other) {
      return has_same_id(notice, other) && !other.is_automatic_return;
    });
    return;
  }
  const bool was_before_start = notice.time_ns < start_ns_;
  if (is_repeat(notice)) return;
  if (notice.origin != CueNotice::Origin::playlist && !was_before_start &&
      notice.sent_ns - notice.time_ns > kLatestNoticeNs) {
    warn_({"An SCTE-35 cue came more than 2 seconds after its time, and is skipped."});
    return;
  }
  // The latest notice of an event corrects the earlier ones.
  std::erase_if(to_come_, [&](const CueNotice& other) {
    if (notice.origin == CueNotice::Origin::playlist || !is_same_event(notice, other)) return false;
    if (notice.is_immediate && other.is_immediate) notice.time_ns = other.time_ns;
    return !notice.cue.id.empty() || std::abs(notice.time_ns - other.time_ns) < kSameTimeNs;
  });
  if (to_come_.size() >= kMaxNotices) to_come_.erase(to_come_.begin());
  to_come_.push_back(std::move(notice));
}

// Returns whether it changes anything.
bool CueSchedule::happen(const CueNotice& notice) {
  if (past_.size() == kMaxNotices) past_.pop_front();
  past_.push_back(notice);
  if (notice.origin != CueNotice::Origin::splice_insert) return true;
  const std::optional<CueNotice> before = std::exchange(last_insert_, notice);
  std::erase_if(to_come_, [](const CueNotice& other) { return other.is_automatic_return; });
  if (notice.returns_by_itself) {
    const auto duration_ns = static_cast<int64_t>(notice.cue.planned_duration_ns.value_or(0));
    to_come_.push_back({.origin = notice.origin,
                        .cue = {CueKind::break_end, notice.cue.id},
                        .is_automatic_return = true,
                        .time_ns = notice.time_ns + duration_ns});
  }
  // A return is often sent as well as an automatic one.
  return notice.cue.kind != CueKind::break_end || !before || before->cue.kind != CueKind::break_end;
}

std::optional<Cue> CueSchedule::take(int64_t time_ns, int64_t duration_ns) {
  constexpr int64_t kFarthestNs = INT64_MAX / 2;  // a damaged file can state any time
  time_ns = std::clamp(time_ns, -kFarthestNs, kFarthestNs);
  const int64_t half_ns = std::max(duration_ns / 2, kSameTimeNs);
  if (!start_ns_) start_ns_ = time_ns - half_ns;
  for (; !sent_.empty() && sent_.front().sent_ns - half_ns < time_ns; sent_.pop_front())
    receive(std::move(sent_.front()));
  std::optional<Cue> cue;
  while (!to_come_.empty()) {
    // Where one break ends as the next begins, the end comes first.
    const auto next = std::ranges::min_element(to_come_, {}, [](const CueNotice& notice) {
      return notice.time_ns - (notice.cue.kind == CueKind::break_end ? kSameTimeNs : 0);
    });
    if (next->time_ns - half_ns >= time_ns) break;
    const CueNotice notice = std::move(*next);
    to_come_.erase(next);
    const bool is_in_source =
        notice.time_ns >= start_ns_ || notice.origin == CueNotice::Origin::playlist;
    if (happen(notice) && is_in_source) merge(cue, notice.cue);
  }
  return cue;
}

}  // namespace hdrb
