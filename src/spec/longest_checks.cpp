#include "spec/longest_checks.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/number_text.h"

namespace hdrb {
namespace {

// By trial. A frozen picture that was then compressed changes by less than kStillChange in most
// frames, and the steadiest real footage by more in nearly all. But an encoder renews the picture
// at each key frame, which changes a few frames by up to kRenewalChange. So each still frame earns
// one credit, each such frame costs three, and the freeze lasts while there is credit.
constexpr double kStillChange = 0.0004;
constexpr double kRenewalChange = 0.005;
constexpr int kRenewalCost = 3;
constexpr int kMostCredit = 5 * kRenewalCost;

// A picture that is held this long is a freeze by itself.
constexpr double kHeldPictureS = 0.1;

}  // namespace

void LongestChecks::Runs::note(const Run& run) {
  constexpr double kRoundingS = 0.002;
  longest_s = std::max(longest_s, run.duration_s);
  if (allowed_s && run.duration_s > *allowed_s + kRoundingS && !first_too_long)
    first_too_long = run.start;
}

SpecCheck LongestChecks::Runs::check(const char* name) const {
  return {name, fmt::format("at most {} s", rounded_text(allowed_s.value_or(0.0), 9)),
          first_too_long ? CheckResult::fail : CheckResult::pass,
          longest_s > 0.0 ? fmt::format("{} s at the longest", rounded_text(longest_s, 4)) : "none",
          first_too_long};
}

void LongestChecks::feed(const FrameResult& frame) {
  follow_black(frame);
  follow_freeze(frame);
}

// Black counts only when the picture comes back, which leaves out the end of the programme.
void LongestChecks::follow_black(const FrameResult& frame) {
  if (!frame.is_black) {
    if (black_) blacks_.note(*black_);
    black_.reset();
    has_had_picture_ = true;
  } else if (has_had_picture_) {
    if (!black_) black_ = {frame.place};
    black_->duration_s += frame.shown_s;
  }
}

void LongestChecks::follow_freeze(const FrameResult& frame) {
  lacks_picture_change_ |= !frame.reading.light.picture_change;
  if (frame.is_black) {
    freeze_.reset();
    return;
  }
  const double change = frame.reading.light.picture_change.value_or(1.0);
  const bool is_still = freeze_ && change <= kStillChange;
  still_credit_ = std::min(still_credit_ + (is_still ? 1 : -kRenewalCost), kMostCredit);
  if (!freeze_ || still_credit_ < 0 || change > kRenewalChange) {
    freeze_ = {frame.place};
    still_credit_ = 0;
  }
  freeze_->duration_s += frame.shown_s;
  if (is_still || frame.shown_s > kHeldPictureS) freezes_.note(*freeze_);
}

void LongestChecks::finish(bool is_whole, std::vector<SpecCheck>& checks) const {
  if (blacks_.allowed_s) {
    checks.push_back(blacks_.check("black"));
    if (!has_had_picture_ && is_whole) checks.back().fail("every frame is black");
  }
  if (freezes_.allowed_s) {
    checks.push_back(freezes_.check("freeze"));
    if (lacks_picture_change_)
      checks.back().leave_unchecked("picture-change was not measured; it needs shots=true");
  }
}

}  // namespace hdrb
