// Writes C++ values as Fields and reads them back. A table of names serves both directions.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "base/enum_names.h"
#include "base/field.h"

namespace hdrb {

// Throws std::invalid_argument.
[[noreturn]] void refuse_field(std::string_view name, std::string_view fault);

struct FieldWriter {
  Fields fields;

  template <class Value>
  void operator()(std::string_view name, const Value& value) {
    if constexpr (std::is_enum_v<Value>) {
      (*this)(name, std::string(name_of(value)));
    } else {
      fields.emplace_back(std::string(name), value);
    }
  }
  template <class Value>
  void operator()(std::string_view name, const std::optional<Value>& value) {
    if (value) (*this)(name, *value);
  }
  // A field that is left out when it has its default value.
  template <class Value>
  void unless(std::string_view name, const Value& value, const Value& default_value) {
    if (value != default_value) (*this)(name, value);
  }
};

// JSON has one kind of number, so whole numbers convert.
template <class Value>
std::optional<Value> value_as(const FieldValue& value) {
  if constexpr (std::is_enum_v<Value>) {
    const auto* name = std::get_if<std::string>(&value);
    return name != nullptr ? enum_named<Value>(*name) : std::nullopt;
  } else {
    if (const auto* exact = std::get_if<Value>(&value)) return *exact;
    if constexpr (std::is_same_v<Value, double> || std::is_same_v<Value, int>) {
      const auto* whole = std::get_if<uint64_t>(&value);
      if (whole != nullptr && *whole <= std::numeric_limits<int>::max())
        return static_cast<Value>(*whole);
      if (const auto* signed_whole = std::get_if<int>(&value))
        return static_cast<Value>(*signed_whole);
    }
    return std::nullopt;
  }
}

// Its methods throw std::invalid_argument for a field that is missing or of the wrong type.
class FieldReader {
 public:
  explicit FieldReader(const Fields& fields) : fields_(fields), used_(fields.size()) {}

  template <class Value>
  void operator()(std::string_view name, std::optional<Value>& value) {
    const FieldValue* found = take(name);
    if (found == nullptr) return;
    value = value_as<Value>(*found);
    if (!value) refuse_field(name, "has a value of the wrong kind");
  }
  template <class Value>
  void operator()(std::string_view name, Value& value) {
    std::optional<Value> found;
    (*this)(name, found);
    if (!found) refuse_field(name, "is missing");
    value = std::move(*found);
  }
  // Without the field, `value` stays as it is.
  template <class Value>
  void unless(std::string_view name, Value& value, const Value& /*default_value*/) {
    std::optional<Value> found;
    (*this)(name, found);
    if (found) value = std::move(*found);
  }

  // The fields that nothing has asked for.
  [[nodiscard]] Fields unread() const;

 private:
  const FieldValue* take(std::string_view name);

  const Fields& fields_;
  std::vector<bool> used_;
};

template <class Value>
Value required_field(const Fields& fields, std::string_view name) {
  Value value{};
  FieldReader{fields}(name, value);
  return value;
}

}  // namespace hdrb
