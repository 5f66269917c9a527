#include "report/unapplied_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "record/field_access.h"
#include "record/json.h"

namespace hdrb {

std::string option_value_text(const FieldValue* value) {
  if (value == nullptr) return "";
  if (const std::optional<double> number = value_as<double>(*value))
    return fmt::format("{}", *number);
  return value_as<std::string>(*value).value_or(json_text(*value));
}

std::vector<Warning> unapplied_option_warnings(const Fields& given, const LogHeader& header,
                                               const Findings& findings) {
  std::vector<Warning> warnings;
  for (const Field& option : given) {
    if (is_programme_setting(option.name) || option.name == "shots") continue;
    const std::string wanted = option_value_text(&option.value);
    std::string logged = option_value_text(find_field(header.settings, option.name));
    if (logged.empty() && option.name == "row-step") logged = "1";  // 0.1.0 had no row-step
    if (logged == wanted) continue;
    // A log made with transfer=auto may have found the very transfer that is asked for.
    const auto differs = [&](const Conditions& signal) {
      const Fields fields = conditions_fields(signal);
      const std::string found = option_value_text(find_field(fields, option.name));
      if (logged == "auto" && !found.empty() && found != wanted) logged = found;
      return found != wanted;
    };
    if (std::ranges::none_of(findings.signals, differs)) continue;
    warnings.push_back({fmt::format(
        "--{} {} cannot change a log, and this one was measured {}. Scan the video again with "
        "that option.",
        option.name, wanted, logged.empty() ? "without it" : fmt::format("with {}", logged))});
  }
  return warnings;
}

}  // namespace hdrb
