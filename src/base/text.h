// Small helpers for text that users type.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hdrb {

// ASCII only, so that the locale does not matter.
std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
// Empty pieces are kept. Empty text has no pieces.
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& pieces, std::string_view separator);
// Nothing unless all of the text is one finite number.
std::optional<double> parse_number(std::string_view text);

}  // namespace hdrb
