// Named values: the form in which results pass to meta, messages, logs and reports.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace hdrb {

struct Field;
using Fields = std::vector<Field>;

// An array. Its items have no names.
struct List {
  Fields items;

  bool operator==(const List& other) const;
};

// A time is nanoseconds in a uint64_t. The largest uint64_t means "none", and is null in JSON.
using FieldValue = std::variant<bool, int, uint64_t, double, std::string, Fields, List>;

struct Field {
  Field(std::string field_name, FieldValue field_value);
  // Out of line, since a recursive variant's members are slow to compile.
  Field(const Field& other);
  Field(Field&& other) noexcept;
  Field& operator=(const Field& other);
  Field& operator=(Field&& other) noexcept;
  ~Field();
  bool operator==(const Field& other) const;

  std::string name;
  FieldValue value;
};

// Null if there is none.
const FieldValue* find_field(const Fields& fields, std::string_view name);

// The items, each through `to_value`.
template <class Items, class ToValue>
List list_of(const Items& items, ToValue to_value) {
  List list;
  for (const auto& item : items) list.items.emplace_back("", to_value(item));
  return list;
}

}  // namespace hdrb
