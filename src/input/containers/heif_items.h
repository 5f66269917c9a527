// The primary picture of an AVIF or HEIC still (ISO/IEC 23008-12). Any bytes are safe to pass in.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "input/bytes/read_at.h"
#include "input/containers/picture_description.h"

namespace hdrb {

// Whether a file that begins with `head` has items, and no sequence of pictures.
bool is_heif_still(std::string_view head);

struct HeifPicture {
  PictureDescription description{};  // with the size of the whole, and the codec of the tiles
  int columns = 1;
  std::vector<std::string> tiles{};  // coded, row by row. Most pictures are one tile
  bool has_gain_map = false;
};

// Throws ReadError.
HeifPicture read_heif_picture(const ReadAt& read);

}  // namespace hdrb
