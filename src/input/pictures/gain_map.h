// Finds the gain map of a still picture, with which an HDR screen shows it brighter.
#pragma once

#include <cstdint>
#include <string_view>

namespace hdrb {

// Whether a JPEG, PNG, TIFF, WebP or JPEG XL picture has the metadata of one.
bool mentions_gain_map(std::string_view picture);

// How many more pictures, such as a gain map or a preview, belong to this JPEG and follow its end
// (CIPA DC-007). Any bytes are safe to pass in.
uint64_t jpeg_companion_count(std::string_view jpeg);

}  // namespace hdrb
