// Options that change how video is measured, given with a log that was measured otherwise.
#pragma once

#include <vector>

#include "report/findings.h"

namespace hdrb {

// As a user would type it. It is empty for null.
std::string option_value_text(const FieldValue* value);

// `given` is the settings that the user named, as a log's header has them. `findings` are the
// log's.
std::vector<Warning> unapplied_option_warnings(const Fields& given, const LogHeader& header,
                                               const Findings& findings);

}  // namespace hdrb
