// Names the DRM system of a stream that cannot be read.
#pragma once

#include <string>
#include <vector>

namespace hdrb {

// `systems` are HLS's key formats or DASH's scheme URIs.
std::string drm_refusal(const std::vector<std::string>& systems);

}  // namespace hdrb
