// The result of checking a programme against a specification.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "base/enum_names.h"
#include "programme/frame_time.h"

namespace hdrb {

enum class CheckResult { pass, fail, unchecked };

template <>
struct EnumNames<CheckResult> {
  static constexpr std::array kNames{"pass", "fail", "unchecked"};
};

struct SpecCheck {
  std::string name;
  std::string expected;
  CheckResult result = CheckResult::pass;
  std::string found{};  // or, where it is unchecked, why
  std::optional<Place> first_failure{};

  // A failure outranks anything else, and the first one stays.
  void fail(std::string what, std::optional<Place> place = std::nullopt);
  void leave_unchecked(std::string why);
};

struct Checklist {
  std::string specification;
  std::vector<SpecCheck> checks{};

  [[nodiscard]] std::vector<std::string> names_with(CheckResult result) const;
  // Whether every check was made, and passed.
  [[nodiscard]] bool is_met() const;
};

}  // namespace hdrb
