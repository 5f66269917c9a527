// The boxes of MP4, MOV and HEIF (ISO/IEC 14496-12). Any bytes are safe to pass in.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "input/bytes/read_at.h"
#include "input/containers/picture_description.h"

namespace hdrb {

struct IsoBox {
  std::string_view type;
  std::string_view content;
};

// They point into `bytes`. One that is truncated is given as far as it goes.
std::vector<IsoBox> boxes_in(std::string_view bytes);

// The content of the first box at a path such as "mdia/minf/stbl". Empty if there is none.
std::string_view box_at(std::string_view bytes, std::string_view path);

// The content of the first box of this type at the top of a file, ahead of any fragment.
std::string read_top_box(const ReadAt& read, std::string_view type);

// Takes the boxes of a sample description, or the properties of a HEIF item.
void describe_pictures(const std::vector<IsoBox>& boxes, PictureDescription& description);

// Whether Dolby Vision's pictures are as in profile 5, with no base layer that others can show.
constexpr bool lacks_base_layer(int profile, int compatibility_id) {
  return profile == 5 || (profile >= 10 && compatibility_id == 0);
}

}  // namespace hdrb
