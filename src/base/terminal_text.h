// Fits text to a terminal's width.
#pragma once

#include <string>
#include <string_view>

namespace hdrb {

constexpr size_t kTerminalColumns = 100;

// Keeps the end, which is where paths differ.
std::string shortened(std::string_view text, size_t columns);
// Wraps between words, and ends with a newline. Later lines are indented as far as `start` reaches.
std::string wrapped(const std::string& start, std::string_view text);

}  // namespace hdrb
