// What a container says of its pictures, in the cases where FFmpeg does not pass it on.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "colour/stated_colour.h"
#include "pixels/picture.h"

namespace hdrb {

// It applies only to pictures of the size for which it was stated.
struct ContainerCrop {
  int coded_width_px = 0;
  int coded_height_px = 0;
  Region shown{};
};

// Nothing if the region is the whole picture, or does not lie within it.
inline std::optional<ContainerCrop> container_crop(double coded_width_px, double coded_height_px,
                                                   double x, double y, double width,
                                                   double height) {
  const bool fits = x >= 0 && y >= 0 && width >= 1 && height >= 1 && x + width <= coded_width_px &&
                    y + height <= coded_height_px && coded_width_px <= kMaxPictureSidePx &&
                    coded_height_px <= kMaxPictureSidePx;
  if (!fits || (width == coded_width_px && height == coded_height_px)) return std::nullopt;
  const auto whole = [](double px) { return static_cast<int>(px); };
  return ContainerCrop{whole(coded_width_px),
                       whole(coded_height_px),
                       {whole(x), whole(y), whole(width), whole(height)}};
}

struct PictureDescription {
  std::string codec_tag{};      // such as "hvc1"
  std::string configuration{};  // the content of avcC, hvcC or av1C
  int width_px = 0;
  int height_px = 0;
  StatedColour colour{};
  std::optional<ContainerCrop> crop{};
  std::string content_light{};      // the content of clli
  std::string mastering_display{};  // the content of mdcv
  std::string log_curve{};          // as the file spells it
  std::string orientation{};        // as GStreamer's tag
  bool dolby_vision_5 = false;
};

}  // namespace hdrb
