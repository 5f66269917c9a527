#include "report/checklist_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/secrets.h"
#include "base/terminal_text.h"
#include "base/text.h"
#include "report/phrases.h"

namespace hdrb {

std::string verdict_text(const Checklist& checklist) {
  const std::string name = printable(scrub_urls(checklist.specification));
  if (checklist.is_met()) return fmt::format("Meets this specification: {}", name);
  const bool fails = !checklist.names_with(CheckResult::fail).empty();
  return fmt::format("{} this specification: {}", fails ? "Does not meet" : "Not shown to meet",
                     name);
}

std::string unmet_text(const Checklist& checklist) {
  std::vector<std::string> parts;
  for (const auto& [result, words] :
       {std::pair{CheckResult::fail, "fails"}, {CheckResult::unchecked, "unchecked:"}}) {
    const std::vector<std::string> names = checklist.names_with(result);
    if (!names.empty()) parts.push_back(fmt::format("{} {}", words, joined(names, ", ")));
  }
  return joined(parts, "; ");
}

std::string checklist_text(const Checklist& checklist) {
  size_t name_columns = 0;
  for (const SpecCheck& check : checklist.checks)
    name_columns = std::max(name_columns, check.name.size());
  std::string text = wrapped("  ", verdict_text(checklist));
  for (const SpecCheck& check : checklist.checks) {
    std::string words = printable(check.found);
    if (check.expected != check.found) words += fmt::format("; expected {}", check.expected);
    if (check.first_failure) {
      words += fmt::format("; first at {}, frame {}", place_text(*check.first_failure),
                           check.first_failure->frame);
    }
    const char* result = check.result == CheckResult::fail ? "FAIL" : name_of(check.result);
    text += wrapped(fmt::format("    {:11}{:{}}  ", result, check.name, name_columns), words);
  }
  return text + '\n';
}

}  // namespace hdrb
