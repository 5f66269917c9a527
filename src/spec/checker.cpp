#include "spec/checker.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/loss_words.h"
#include "base/text.h"

namespace hdrb {
namespace {

constexpr const char* kOnlySome = "only some of the video was measured";

// The reader has no frame to flag with these faults, and a log keeps them only as warnings.
bool warns_that(std::span<const Warning> warnings, std::string_view words) {
  return std::ranges::any_of(warnings, [&](const Warning& warning) {
    return warning.message.find(words) != std::string::npos;
  });
}

// An override could hide the very fault that is looked for.
std::optional<std::string> why_not_measured_as_delivered(const Conditions& conditions) {
  const Signal& signal = conditions.signal;
  if (conditions.forced_rate_hz > 0.0 && conditions.caps_rate_hz > 0.0 &&
      std::abs(conditions.forced_rate_hz / conditions.caps_rate_hz - 1.0) > 0.002)
    return "it was measured at another frame-rate than it states";
  if (!conditions.stated) return std::nullopt;
  const SignalTags& tags = conditions.stated->tags;
  const auto differs = [](const auto& stated, auto measured) {
    return stated.value_or(measured) != measured;
  };
  for (const auto& [name, is_overridden] :
       {std::pair{"transfer", differs(tags.transfer, signal.transfer)},
        {"primaries", differs(tags.primaries, signal.primaries)},
        {"matrix", differs(tags.matrix, signal.matrix) && signal.matrix != Matrix::rgb},
        {"range", differs(tags.range, signal.range)}}) {
    if (is_overridden) return fmt::format("it was not measured with the {} that it states", name);
  }
  const int fields = conditions.field_coded ? 2 : 1;
  if (conditions.width_px < conditions.stated->width_px ||
      (conditions.height_px + fields - 1) * fields < conditions.stated->height_px)
    return "a crop left part of the picture out";
  return std::nullopt;
}

bool keeps_black_as_defined(const Conditions& conditions) {
  const Signal& signal = conditions.signal;
  const bool is_hdr = signal.transfer == Transfer::pq || signal.transfer == Transfer::hlg;
  return conditions.black_floor_nits >= kDefaultBlackFloorNits &&
         (is_hdr || is_black(signal.display.sdr_black_nits, conditions.black_floor_nits));
}

}  // namespace

void Checker::feed(const FrameResult& frame, const Conditions& conditions) {
  if (!why_light_is_unchecked_) why_light_is_unchecked_ = why_not_measured_as_delivered(conditions);
  sees_black_ = sees_black_ && keeps_black_as_defined(conditions);
  format_.feed(frame, conditions);
  limits_.feed(frame, conditions);
  longest_.feed(frame);
  declared_.feed(frame, conditions);
  if (!first_loss_ && (frame.missing_frames > 0 || frame.reading.time.corrupt))
    first_loss_ = frame.place;
}

void Checker::add(const Event& event) {
  limits_.add(event);
  declared_.add(event);
  if (const auto* gap = std::get_if<Gap>(&event); gap != nullptr && !first_loss_)
    first_loss_ = static_cast<const Place&>(*gap);
}

SpecCheck Checker::check_complete(const Summary& summary, const Coverage& coverage) const {
  std::vector<std::string> faults;
  if (coverage.incomplete) faults.push_back(*coverage.incomplete);
  if (summary.frames == 0) faults.emplace_back("it has no frames");
  for (const auto& [count, what] : {std::pair{summary.gaps, "gap"},
                                    {summary.missing_frames, "missing frame"},
                                    {summary.corrupt_frames, "damaged frame"}}) {
    if (count > 0) faults.push_back(fmt::format("{} {}{}", count, what, count == 1 ? "" : "s"));
  }
  if (summary.corrupt_frames == 0 && warns_that(coverage.warnings, kVideoIsDamaged))
    faults.emplace_back("it is damaged");
  if (warns_that(coverage.warnings, kChangesCodec))
    faults.emplace_back("it changes to another codec");
  if (warns_that(coverage.warnings, kMayBeTruncated)) faults.emplace_back("it may be truncated");

  SpecCheck check{"complete", "not truncated, damaged or gapped", CheckResult::pass,
                  fmt::format("{} frame{}", summary.frames, summary.frames == 1 ? "" : "s")};
  if (!faults.empty()) check.fail(joined(faults, "; "), first_loss_);
  return check;
}

Checklist Checker::finish(const Summary& summary, const Coverage& coverage) {
  const bool is_whole = !coverage.incomplete && !coverage.is_selection && summary.frames > 0;
  Checklist list{name_};
  format_.finish(summary, is_whole, list.checks);
  const size_t format_checks = list.checks.size();
  limits_.finish(list.checks);
  longest_.finish(is_whole, list.checks);
  declared_.finish(summary, list.checks);
  for (SpecCheck& check : std::span(list.checks).subspan(format_checks)) {
    if (why_light_is_unchecked_) check.leave_unchecked(*why_light_is_unchecked_);
    if (check.name == "black" && !sees_black_)
      check.leave_unchecked("with this sdr-black or black-floor, black is not seen as black");
  }
  list.checks.push_back(check_complete(summary, coverage));
  if (is_whole) return list;
  for (SpecCheck& check : list.checks)
    check.leave_unchecked(fmt::format("{}; there: {}", kOnlySome, check.found));
  return list;
}

}  // namespace hdrb
