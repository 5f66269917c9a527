#include "record/field_access.h"

#include <fmt/format.h>

#include <stdexcept>

namespace hdrb {

void refuse_field(std::string_view name, std::string_view fault) {
  throw std::invalid_argument(fmt::format("the field '{}' {}", name, fault));
}

const FieldValue* FieldReader::take(std::string_view name) {
  const auto field = std::ranges::find(fields_, name, &Field::name);
  if (field == fields_.end()) return nullptr;
  used_[field - fields_.begin()] = true;
  return &field->value;
}

Fields FieldReader::unread() const {
  Fields rest;
  for (size_t i = 0; i < fields_.size(); ++i) {
    if (!used_[i]) rest.push_back(fields_[i]);
  }
  return rest;
}

}  // namespace hdrb
