// The checklist of a specification.

#include <fmt/format.h>

#include <algorithm>

#include "report/checklist_text.h"
#include "report/outputs/page/markup.h"
#include "report/outputs/page/sections.h"

namespace hdrb::page {

std::string checks_section(const Findings& findings, const PictureSet& pictures) {
  if (!findings.checklist) return "";
  std::vector<SpecCheck> checks = findings.checklist->checks;
  std::ranges::stable_sort(checks, {}, [](const SpecCheck& check) {
    return check.result == CheckResult::fail ? 0 : check.result == CheckResult::unchecked ? 1 : 2;
  });
  std::string rows;
  for (const SpecCheck& check : checks) {
    const std::optional<Place>& place = check.first_failure;
    rows += fmt::format(
        "<tr class=\"{0}\"><td class=\"name\">{0}<td class=\"name\">{1}<td class=\"name\">{2}"
        "<td class=\"name\">{3}{4}\n",
        name_of(check.result), escaped(check.name), escaped(check.expected), escaped(check.found),
        place ? cell(fmt::format("{} frame {}{}", time_button(*place), place->frame,
                                 pictures.image(*place)),
                     place->position_s)
              : empty_cell());
  }
  return fmt::format(R"(<section id="checks" class="{}"><h2>{}</h2>{}</section>)",
                     findings.checklist->is_met() ? "met" : "unmet",
                     escaped(verdict_text(*findings.checklist)),
                     table({"Result", "Check", "Expected", "Found", "First fails at"}, rows,
                           static_cast<int>(checks.size())));
}

}  // namespace hdrb::page
