// Maps a buffer, and describes it as the Picture that src/ works on.
#pragma once

#include "common/mapped_planes.h"
#include "engine/video_frame.h"

namespace hdrb {

class MappedPicture final : private RowUnpacker {
 public:
  // The picture's region is what the buffer shows. The stream must outlive this.
  // Throws std::invalid_argument, naming the cause.
  MappedPicture(GstBuffer* buffer, const VideoStream& stream, GstMapFlags access);

  [[nodiscard]] const Picture& picture() const { return picture_; }
  [[nodiscard]] const MappedPlanes& planes() const { return planes_; }
  // For a Meter.
  [[nodiscard]] VideoFrame frame(const FrameTime& time) const;

 private:
  void unpack(int row, uint8_t* pixels) const override;
  bool describe_directly();

  MappedPlanes planes_;
  const VideoStream& stream_;
  Picture picture_;
  FrameRows rows_ = FrameRows::all;
};

// Where the components lie in a row that libgstvideo has unpacked.
std::array<Component, 3> unpacked_components(const GstVideoFormatInfo& format);

}  // namespace hdrb
