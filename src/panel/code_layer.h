// The drawn panel in the stream's own codes, ready to blend.
#pragma once

#include <vector>

#include "panel/canvas.h"

namespace hdrb {

struct LayerFormat {
  Signal signal{};
  std::array<int, 3> bits{};  // 0 for a component that is not there
  int chroma_shift_x = 0;
  int chroma_shift_y = 0;
  bool interleaved_fields = false;

  bool operator==(const LayerFormat&) const = default;
};

class CodeLayer {
 public:
  static constexpr int kAlpha = 3;

  CodeLayer(const LayerFormat& format, const Palette& palette, int width_px, int height_px);

  // `pixels` must lie on the panel's grid.
  void update(const Canvas& canvas, const Region& pixels);

  // Blends one of component `c`'s own rows into samples that are laid out as `layout` says.
  // `c` may also be kAlpha.
  void blend(int c, int row, const Component& layout, uint8_t* first_sample) const;

 private:
  // A sample becomes (sample × keep + add) / 256.
  struct Plane {
    int shift_x = 0;
    int shift_y = 0;
    int columns = 0;
    std::array<float, 4> gains{};  // from the sums of A, R, G and B over a sample's pixels to `add`
    std::vector<uint16_t> keep{};
    std::vector<uint32_t> add{};
  };

  void update_row(Plane& plane, const Canvas& canvas, int row, int first_px, int width_px);

  bool interleaved_fields_;
  std::array<Plane, 3> planes_;
  std::vector<uint32_t> alpha_green_sums_;  // 16 bits each
  std::vector<uint32_t> red_blue_sums_;
};

}  // namespace hdrb
