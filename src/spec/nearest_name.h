#pragma once

#include <span>
#include <string_view>

namespace hdrb {

// The name that the fewest edits make of `typed`, in any letter case. There must be one.
std::string_view nearest_name(std::string_view typed, std::span<const std::string_view> names);

}  // namespace hdrb
