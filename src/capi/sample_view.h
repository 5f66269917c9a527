// Samples that lie in a caller's memory, as the Picture that the meter reads.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "colour/resolve.h"
#include "pixels/picture.h"

namespace hdrb {

// The word that holds a sample. A floating-point sample is a signal from 0 to 1.
enum class SampleWord { u8, u16, u32, f32, f64 };

struct SampleGrid {
  const uint8_t* first = nullptr;  // the top left sample's word
  ptrdiff_t stride_bytes = 0;
  ptrdiff_t step_bytes = 0;
  int shift_bits = 0;  // below the sample, in its word
};

struct Samples {
  int width_px = 0;
  int height_px = 0;
  ColourModel model = ColourModel::yuv;
  SampleWord word = SampleWord::u8;
  bool is_swapped = false;  // its words are not in the machine's byte order
  int bits = 8;             // floating-point samples are rounded to this many
  int chroma_shift_x = 0;
  int chroma_shift_y = 0;
  bool is_full_range = false;         // by its nature, whatever the tags say
  std::array<SampleGrid, 3> grids{};  // Y′CbCr or G′B′R′; only the first for grey

  [[nodiscard]] int components() const { return model == ColourModel::grey ? 1 : 3; }
  [[nodiscard]] int columns(int c) const {
    return c == 0 ? width_px : -(-width_px >> chroma_shift_x);
  }
  [[nodiscard]] int rows(int c) const {
    return c == 0 ? height_px : -(-height_px >> chroma_shift_y);
  }
};

// Throws std::invalid_argument for a size that the meter does not take.
void check_picture_size(int64_t width_px, int64_t height_px);

// Nothing is copied. What the kernel cannot read in place is converted a row at a time.
class SampleView final : private RowUnpacker {
 public:
  explicit SampleView(const Samples& samples);
  SampleView(const SampleView&) = delete;
  SampleView& operator=(const SampleView&) = delete;
  ~SampleView() override = default;

  // The chroma's site and the pixels' shape are left to the caller.
  [[nodiscard]] const Picture& picture() const { return picture_; }

 private:
  [[nodiscard]] bool is_readable_in_place() const;
  void unpack(int row, uint8_t* pixels) const override;

  Samples samples_;
  Picture picture_;
};

}  // namespace hdrb
