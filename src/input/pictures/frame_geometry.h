// Joins tiles, and applies a container's crop.
#pragma once

#include "input/containers/track.h"
#include "input/pictures/source_picture.h"

namespace hdrb {

class TileJoiner {
 public:
  // Gives the whole picture with its last tile, and null before that. A frame that is no tile comes
  // straight back. Throws ReadError if the tiles do not fit.
  FramePtr add(FramePtr tile, const Track& track);

 private:
  FramePtr whole_;
  int tile_width_px_ = 0;
  int tile_height_px_ = 0;
  int count_ = 0;
};

// No sample is copied. Where the crop would split what belongs together, it takes a little more.
void apply_crop(const ContainerCrop& crop, AVFrame& frame, PictureFormat& format);

}  // namespace hdrb
