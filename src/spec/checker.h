// Checks a programme against a specification, in memory that does not grow with its length.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "spec/format_checks.h"
#include "spec/light_checks.h"
#include "spec/longest_checks.h"

namespace hdrb {

// The `metrics` that the checks need, besides those of the limits. They also need `shots`.
constexpr const char* kSpecificationMetrics = "signal";

// How much of its source a programme is.
struct Coverage {
  std::optional<std::string> incomplete{};  // why reading stopped early
  bool is_selection = false;                // the user chose a part or a stretch of time
  std::span<const Warning> warnings{};
};

class Checker {
 public:
  // The specification's limits must be among the programme's.
  explicit Checker(const Specification& spec)
      : name_(spec.name), format_(spec), limits_(spec.limits), longest_(spec) {}

  void feed(const FrameResult& frame, const Conditions& conditions);
  // Takes every event, each frame's too.
  void add(const Event& event);
  Checklist finish(const Summary& summary, const Coverage& coverage);

 private:
  [[nodiscard]] SpecCheck check_complete(const Summary& summary, const Coverage& coverage) const;

  std::string name_;
  FormatChecks format_;
  LimitChecks limits_;
  LongestChecks longest_;
  DeclaredChecks declared_;
  std::optional<Place> first_loss_;
  std::optional<std::string> why_light_is_unchecked_;
  bool sees_black_ = true;
};

}  // namespace hdrb
