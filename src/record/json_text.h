// Writes JSON. Doubles round-trip exactly, in any locale.
#pragma once

#include <string>
#include <string_view>

#include "record/fields.h"

namespace hdrb {

// Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);
std::string valid_utf8(std::string_view text);
// kNoTime is null.
std::string json_value(const FieldValue& value);
std::string json_object(const Fields& fields);
std::string json_warning(const Warning& warning);

// The items, each through `to_json`, as an array.
template <class Items, class ToJson>
std::string json_array(const Items& items, ToJson to_json) {
  std::string text = "[";
  for (const auto& item : items) {
    if (text.size() > 1) text += ',';
    text += to_json(item);
  }
  return text + "]";
}

}  // namespace hdrb
