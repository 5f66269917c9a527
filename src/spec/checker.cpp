#include "spec/checker.h"

#include <fmt/format.h>

#include <algorithm>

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

}  // namespace

void Checker::feed(const FrameResult& frame, const Conditions& conditions) {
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
  limits_.finish(list.checks);
  longest_.finish(is_whole, list.checks);
  declared_.finish(summary, list.checks);
  list.checks.push_back(check_complete(summary, coverage));
  if (is_whole) return list;
  for (SpecCheck& check : list.checks)
    check.leave_unchecked(fmt::format("{}; there: {}", kOnlySome, check.found));
  return list;
}

}  // namespace hdrb
