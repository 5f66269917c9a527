#include "spec/checklist.h"

#include <utility>

namespace hdrb {

void SpecCheck::fail(std::string what, std::optional<Place> place) {
  if (std::exchange(result, CheckResult::fail) == CheckResult::fail) return;
  found = std::move(what);
  first_failure = std::move(place);
}

void SpecCheck::leave_unchecked(std::string why) {
  if (result != CheckResult::pass) return;
  result = CheckResult::unchecked;
  found = std::move(why);
}

std::vector<std::string> Checklist::names_with(CheckResult result) const {
  std::vector<std::string> names;
  for (const SpecCheck& check : checks) {
    if (check.result == result) names.push_back(check.name);
  }
  return names;
}

bool Checklist::is_met() const { return names_with(CheckResult::pass).size() == checks.size(); }

}  // namespace hdrb
