// Reads one JSON object, within limits.
#pragma once

#include "record/fields.h"

namespace hdrb {

// An object, or an array, whose members then have no names. null is kNoTime.
struct JsonTree {
  std::string name{};
  Fields fields{};
  std::vector<JsonTree> children{};

  // Throws std::invalid_argument if there is none.
  [[nodiscard]] const JsonTree& child(std::string_view child_name) const;
};

// Throws std::invalid_argument, naming the cause.
JsonTree parse_json_object(std::string_view text);

}  // namespace hdrb
