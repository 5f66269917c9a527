// Fields to JSON and back. Doubles round-trip exactly, in any locale.
#pragma once

#include <string>
#include <string_view>

#include "base/field.h"

namespace hdrb {

// On one line. kNoTime is null, and bytes that are not UTF-8 become U+FFFD.
std::string json_text(const FieldValue& value);
std::string valid_utf8(std::string_view text);

// Throws std::invalid_argument, naming the cause, also for text that is too deep or too wide.
Fields parse_json_object(std::string_view text);

}  // namespace hdrb
