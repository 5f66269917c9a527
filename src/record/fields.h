// The one vocabulary of meta, messages, logs and CSV: results as lists of named values.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "programme/interval.h"

namespace hdrb {

// A time is nanoseconds in a uint64_t, and kNoTime when there is none.
using FieldValue = std::variant<bool, int, uint64_t, double, std::string>;

struct Field {
  std::string name;
  FieldValue value;

  bool operator==(const Field&) const = default;
};
using Fields = std::vector<Field>;

const FieldValue* find_field(const Fields& fields, std::string_view name);

Fields meta_fields(const Reading& reading);
// The meta's fields and the frame's times.
Fields frame_fields(const Reading& reading);
Fields interval_fields(const Interval& interval);
Fields jump_fields(const Reading& reading, JumpDirection direction);
Fields summary_fields(const Summary& summary);
Fields conditions_fields(const Conditions& conditions);

// Throws std::invalid_argument. T is int, uint64_t, double or std::string.
template <class T>
T required_field(const Fields& fields, std::string_view name);

// These throw std::invalid_argument, naming a field that is missing, mistyped or impossible.
// Absent times read as kNoTime, so the first also reads meta_fields().
Reading reading_from_fields(const Fields& fields);
Conditions conditions_from_fields(const Fields& fields);

}  // namespace hdrb
