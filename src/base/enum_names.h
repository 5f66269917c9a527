// The public spelling of enumerators, shared by properties, meta, logs and options.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace hdrb {

// Specialisations list `kNames` in the order of the enumerators.
template <class Enum>
struct EnumNames;

template <class Enum>
constexpr const char* name_of(Enum value) {
  return EnumNames<Enum>::kNames[static_cast<size_t>(value)];
}

template <class Enum>
constexpr std::optional<Enum> enum_named(std::string_view name) {
  for (size_t i = 0; i < EnumNames<Enum>::kNames.size(); ++i) {
    if (name == EnumNames<Enum>::kNames[i]) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

}  // namespace hdrb
