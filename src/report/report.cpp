#include "report/report.h"

#include <algorithm>
#include <cmath>
#include <exception>
#include <utility>

namespace hdrb {

Report::Report(std::string source, Part part, Outputs outputs) : outputs_(std::move(outputs)) {
  findings_.source = std::move(source);
  findings_.part = part;
}

void Report::lead_in(const LeadIn& frame) {
  for (const auto& output : outputs_) output->lead_in(frame);
}

FrameResult Report::feed(Reading reading, const Conditions& conditions) {
  if (conditions_ != conditions) {
    conditions_ = conditions;
    std::vector<Conditions>& signals = findings_.signals;
    if (signals.size() < Findings::kMaxSignals && std::ranges::count(signals, conditions) == 0)
      signals.push_back(conditions);
    for (const auto& output : outputs_) output->signal(conditions);
  }
  FrameResult step = programme_.feed(std::move(reading.light), reading.time, conditions);
  step.reading.frame = reading.frame;
  ++frames_;
  if (step.warning) warn(*step.warning);
  const double time_s = findings_.timeline.add(step);
  if (step.jump) {
    const Reading& now = step.reading;
    note_jump({now.frame, time_s, *step.jump, now.il, now.il - now.til, now.ilr});
  }
  for (const auto& output : outputs_) {
    if (const std::optional<Warning> warning = output->frame(step)) warn(*warning);
  }
  return step;
}

void Report::note_jump(const Jump& jump) {
  std::vector<Jump>& jumps = findings_.largest_jumps;
  const auto size = [](const Jump& any) { return std::abs(any.stops); };
  jumps.insert(std::ranges::upper_bound(jumps, size(jump), std::greater<>(), size), jump);
  if (jumps.size() > Findings::kMaxJumps) jumps.pop_back();
}

void Report::warn(const Warning& warning) {
  constexpr size_t kMaxWarnings = 100;
  std::vector<Warning>& warnings = findings_.warnings;
  if (warnings.size() > kMaxWarnings || std::ranges::count(warnings, warning) > 0) return;
  warnings.push_back(warnings.size() < kMaxWarnings
                         ? warning
                         : Warning{"There are more warnings than these, which are left out."});
  for (const auto& output : outputs_) output->warning(warnings.back());
}

void Report::mark_incomplete(const std::string& reason) {
  if (!findings_.incomplete) findings_.incomplete = reason;
}

void Report::finish() {
  if (findings_.incomplete) {
    const Warning partial{"This result is partial: " + *findings_.incomplete + "."};
    if (std::ranges::count(findings_.warnings, partial) == 0) {
      findings_.warnings.push_back(partial);
      for (const auto& output : outputs_) output->warning(partial);
    }
  }
  findings_.summary = programme_.summary();
  std::exception_ptr first_failure;
  for (const auto& output : outputs_) {
    try {
      output->finish(findings_);
    } catch (const std::runtime_error&) {
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace hdrb
