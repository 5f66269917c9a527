#include "base/field.h"

#include <utility>

namespace hdrb {

bool List::operator==(const List& other) const = default;

Field::Field(std::string field_name, FieldValue field_value)
    : name(std::move(field_name)), value(std::move(field_value)) {}
Field::Field(const Field& other) = default;
Field::Field(Field&& other) noexcept = default;
Field& Field::operator=(const Field& other) = default;
Field& Field::operator=(Field&& other) noexcept = default;
Field::~Field() = default;
bool Field::operator==(const Field& other) const = default;

const FieldValue* find_field(const Fields& fields, std::string_view name) {
  for (const Field& field : fields) {
    if (field.name == name) return &field.value;
  }
  return nullptr;
}

}  // namespace hdrb
