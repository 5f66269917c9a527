#include "convert/code_writer.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "pixels/float_row.h"
#include "pixels/v210.h"

namespace hdrb {
namespace {

void interleave_samples(const uint16_t* first, const uint16_t* second, int count, uint8_t* to) {
  for (ptrdiff_t i = 0; i < count; ++i) {
    std::memcpy(to + 4 * i, first + i, 2);
    std::memcpy(to + 4 * i + 2, second + i, 2);
  }
}

// The samples have their ten bits at the top.
void store_v210_word(uint32_t first, uint32_t second, uint32_t third, uint8_t* to) {
  uint32_t word = first >> 6 | second << 4 | third << 14;
  if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap32(word);
  std::memcpy(to, &word, sizeof word);
}

}  // namespace

void CodeWriter::begin(const WritablePicture& picture) {
  picture_ = &picture;
  const Picture& layout = picture.layout;
  for (int c = 0; c < 3; ++c) {
    const int shift_x = c == 0 ? 0 : layout.chroma.shift_x;
    counts_[c] = -(-layout.region.width >> shift_x);
    const Component& component = layout.components[c];
    const bool aligned =
        (reinterpret_cast<uintptr_t>(component.plane) | component.stride_bytes) % 2 == 0;
    in_place_[c] = layout.packing == Packing::direct && component.step_bytes == 2 && aligned &&
                   layout.region.width % (2 * kMaxLanes) == 0;
    rows_[c].resize(counts_[c] + 2 * kMaxLanes);
  }
}

uint8_t* CodeWriter::first_sample(int c, int row) const {
  return picture_->row(c, row) + picture_->layout.components[c].offset_bytes;
}

uint8_t* CodeWriter::samples(int c, int row) {
  return in_place_[c] ? first_sample(c, row) : reinterpret_cast<uint8_t*>(rows_[c].data());
}

void CodeWriter::finish_luma(int row) {
  if (picture_->layout.packing != Packing::v210) pack(0, row);
}

void CodeWriter::finish_chroma(int row) {
  if (picture_->layout.packing == Packing::v210) return pack_v210(row);
  if (picture_->layout.components[1].step_bytes == 4 &&
      first_sample(2, row) == first_sample(1, row) + 2)
    return interleave_samples(rows_[1].data(), rows_[2].data(), counts_[1], first_sample(1, row));
  pack(1, row);
  pack(2, row);
}

void CodeWriter::pack(int c, int row) const {
  if (in_place_[c]) return;
  const uint16_t* from = rows_[c].data();
  uint8_t* to = first_sample(c, row);
  const ptrdiff_t step_bytes = picture_->layout.components[c].step_bytes;
  const ptrdiff_t count = counts_[c];
  if (step_bytes == 2) {
    std::memcpy(to, from, 2 * count);
  } else {
    for (ptrdiff_t i = 0; i < count; ++i) std::memcpy(to + i * step_bytes, from + i, 2);
  }
}

void CodeWriter::pack_v210(int row) {
  // The last group is filled up with the row's last samples.
  for (int c = 0; c < 3; ++c)
    std::fill_n(&rows_[c][counts_[c]], kV210GroupPx, rows_[c][counts_[c] - 1]);
  const uint16_t* y = rows_[0].data();
  const uint16_t* cb = rows_[1].data();
  const uint16_t* cr = rows_[2].data();
  uint8_t* to = picture_->row(0, row);
  for (const uint16_t* end = y + counts_[0]; y < end;
       y += kV210GroupPx, cb += 3, cr += 3, to += kV210GroupBytes) {
    store_v210_word(cb[0], y[0], cr[0], to);
    store_v210_word(y[1], cb[1], y[2], to + 4);
    store_v210_word(cr[1], y[3], cb[2], to + 8);
    store_v210_word(y[4], cr[2], y[5], to + 12);
  }
}

}  // namespace hdrb
