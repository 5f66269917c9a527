// Finds letterbox and pillarbox bars over a whole programme.
#pragma once

#include <optional>
#include <vector>

#include "programme/reading.h"

namespace hdrb {

struct ActiveArea {
  int width_px;  // at the picture size that most frames have
  int height_px;
  std::optional<double> max_fall_nits;
};

class ActivePicture {
 public:
  void feed(const FrameLight& light, int width_px, int height_px);
  // Nothing before the first frame.
  [[nodiscard]] std::optional<ActiveArea> area() const;

 private:
  // Bars belong to a picture size: a splice may bring others.
  struct Size {
    int width_px;
    int height_px;
    uint64_t frames = 0;
    std::optional<Margins> always_dark{};
    std::optional<double> max_fall_nits{};

    [[nodiscard]] ActiveArea area() const;
  };

  Size& size_of(int width_px, int height_px);

  std::vector<Size> sizes_;
  std::optional<double> forgotten_max_fall_nits_;
};

}  // namespace hdrb
