// The other names by which people know colour tags. Most are FFmpeg's.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hdrb {

// `tag` is "transfer", "primaries", "matrix" or "range".

// The spelling of EnumNames, from any letter case. An unknown name comes back in lower case.
std::string usual_tag_name(std::string_view tag, std::string_view typed);
std::vector<std::string> other_tag_names(std::string_view tag);

}  // namespace hdrb
