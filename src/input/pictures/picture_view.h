// A decoded picture as the Picture that the meter reads. The frame is never copied: a layout that
// the kernel does not know is unpacked a row at a time.
#pragma once

#include "input/pictures/source_picture.h"
#include "pixels/picture.h"

namespace hdrb {

class PictureView final : private RowUnpacker {
 public:
  // `source` must outlive it. Throws ReadError for floating point, XYZ and Bayer pictures.
  explicit PictureView(const SourcePicture& source);
  PictureView(const PictureView&) = delete;
  PictureView& operator=(const PictureView&) = delete;
  ~PictureView() override = default;

  // Its region is the whole picture.
  [[nodiscard]] const Picture& picture() const { return picture_; }

 private:
  [[nodiscard]] int source_component(int c) const;
  bool describe_directly(int bits);
  void describe_unpacked(int bits);
  void unpack(int row, uint8_t* pixels) const override;

  const AVFrame& frame_;
  const AVPixFmtDescriptor& layout_;
  bool is_rgb_;
  Picture picture_;
};

}  // namespace hdrb
