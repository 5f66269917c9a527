#include "capi/sample_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <type_traits>

namespace hdrb {
namespace {

template <class Word>
void read_codes(const Samples& samples, int c, int row, uint16_t* codes) {
  const SampleGrid grid = samples.grids[c];
  const uint8_t* first = grid.first + row * grid.stride_bytes;
  const uint32_t top_code = (1U << samples.bits) - 1;
  const bool is_swapped = samples.is_swapped;
  const int columns = samples.columns(c);
  for (int x = 0; x < columns; ++x) {
    Word word;
    std::memcpy(&word, first + x * grid.step_bytes, sizeof word);
    if constexpr (std::is_floating_point_v<Word>) {
      const Word signal = word > 0 ? std::min<Word>(word, 1) : 0;
      // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never negative
      codes[x] = static_cast<uint16_t>(signal * static_cast<Word>(top_code) + Word{0.5});
    } else {
      const uint32_t whole = is_swapped ? __builtin_bswap32(word) >> (32 - 8 * sizeof word) : word;
      codes[x] = static_cast<uint16_t>(whole >> grid.shift_bits & top_code);
    }
  }
}

}  // namespace

void check_picture_size(int64_t width_px, int64_t height_px) {
  if (std::min(width_px, height_px) >= 1 && std::max(width_px, height_px) <= kMaxPictureSidePx)
    return;
  throw std::invalid_argument(
      fmt::format("the picture is {}x{}, but each side must be from 1 to {} pixels", width_px,
                  height_px, kMaxPictureSidePx));
}

SampleView::SampleView(const Samples& samples) : samples_(samples) {
  picture_.stored_width_px = samples.width_px;
  picture_.region = {0, 0, samples.width_px, samples.height_px};
  picture_.has_chroma = samples.components() > 1;
  picture_.chroma.shift_x = samples.chroma_shift_x;
  picture_.chroma.shift_y = samples.chroma_shift_y;
  if (!is_readable_in_place()) {
    picture_.packing = Packing::unpacker;
    picture_.unpacker = this;
    for (int c = 0; c < samples.components(); ++c)
      picture_.components[c] = {.offset_bytes = 2 * c * samples.width_px, .bits = samples.bits};
    return;
  }
  for (int c = 0; c < samples.components(); ++c) {
    const SampleGrid& grid = samples.grids[c];
    picture_.components[c] = {.plane = grid.first,
                              .stride_bytes = grid.stride_bytes,
                              .step_bytes = static_cast<int>(grid.step_bytes),
                              .sample_bytes = samples.word == SampleWord::u8 ? 1 : 2,
                              .bits = samples.bits,
                              .shift_bits = grid.shift_bits};
  }
}

bool SampleView::is_readable_in_place() const {
  constexpr int kLongestStepBytes = 8;
  const bool is_bytes = samples_.word == SampleWord::u8;
  if (!is_bytes && (samples_.word != SampleWord::u16 || samples_.is_swapped)) return false;
  return std::all_of(samples_.grids.begin(), samples_.grids.begin() + samples_.components(),
                     [&](const SampleGrid& grid) {
                       return grid.step_bytes >= (is_bytes ? 1 : 2) &&
                              grid.step_bytes <= kLongestStepBytes;
                     });
}

// An unpacked row is a run of 16-bit codes for each component.
void SampleView::unpack(int row, uint8_t* pixels) const {
  for (int c = 0; c < samples_.components(); ++c) {
    const int own_row = c == 0 ? row : row >> samples_.chroma_shift_y;
    auto* codes = reinterpret_cast<uint16_t*>(pixels + picture_.components[c].offset_bytes);
    switch (samples_.word) {
      case SampleWord::u8: read_codes<uint8_t>(samples_, c, own_row, codes); break;
      case SampleWord::u16: read_codes<uint16_t>(samples_, c, own_row, codes); break;
      case SampleWord::u32: read_codes<uint32_t>(samples_, c, own_row, codes); break;
      case SampleWord::f32: read_codes<float>(samples_, c, own_row, codes); break;
      case SampleWord::f64: read_codes<double>(samples_, c, own_row, codes); break;
    }
  }
}

}  // namespace hdrb
