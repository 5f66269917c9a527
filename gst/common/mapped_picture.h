// Maps a buffer, and describes it as the Picture that src/ works on.
#pragma once

#include "common/mapped_planes.h"
#include "pixels/picture.h"

namespace hdrb {

class MappedPicture final : private RowUnpacker {
 public:
  // The picture's region is what the buffer shows, less `crop`, which is in frame pixels.
  // Throws std::invalid_argument, naming the cause.
  MappedPicture(GstBuffer* buffer, const VideoStream& stream, GstMapFlags access,
                const Margins& crop = {});

  [[nodiscard]] const Picture& picture() const { return picture_; }
  [[nodiscard]] const MappedPlanes& planes() const { return planes_; }

 private:
  void unpack(int row, uint8_t* pixels) const override;
  bool describe_directly();

  MappedPlanes planes_;
  Picture picture_;
};

// Where the components lie in a row that libgstvideo has unpacked.
std::array<Component, 3> unpacked_components(const GstVideoFormatInfo& format);

}  // namespace hdrb
