// Words by which a warning says that video was lost. A log keeps only a warning's text, and a
// specification's `complete` check looks for these in it, so they must never be reworded.
#pragma once

#include <string_view>

namespace hdrb {

constexpr std::string_view kVideoIsDamaged = "The video is damaged";
constexpr std::string_view kMayBeTruncated = "It may be truncated";
constexpr std::string_view kChangesCodec = "changes to another codec";

}  // namespace hdrb
