// A picture as plain planes of codes, for tests to fill.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <random>
#include <vector>

#include "pixels/picture.h"

namespace hdrb::test {

using Codes = std::array<int, 3>;

constexpr ChromaGrid k444{};
constexpr ChromaGrid k422{.shift_x = 1};
constexpr ChromaGrid k420{.shift_x = 1, .shift_y = 1, .site_y_px = 0.5};

struct CodedPicture {
  CodedPicture(int width, int height, ChromaGrid chroma = k420, int depth = 10)
      : width_px(width), height_px(height), grid(chroma), bits{depth, depth, depth} {
    for (int c = 0; c < 3; ++c) planes[c].resize(static_cast<size_t>(columns(c)) * rows(c));
  }

  [[nodiscard]] int columns(int c) const {
    return c == 0 ? width_px : -(-width_px >> grid.shift_x);
  }
  [[nodiscard]] int rows(int c) const { return c == 0 ? height_px : -(-height_px >> grid.shift_y); }
  uint16_t& at(int c, int column, int row) { return planes[c][row * columns(c) + column]; }
  [[nodiscard]] uint16_t at(int c, int column, int row) const {
    return planes[c][row * columns(c) + column];
  }

  CodedPicture& fill(const Codes& codes) {
    for (int c = 0; c < 3; ++c) std::ranges::fill(planes[c], codes[c]);
    return *this;
  }
  // `code_at` takes the component, and the column and row in its own plane.
  CodedPicture& paint(const std::function<int(int, int, int)>& code_at) {
    for (int c = 0; c < 3; ++c) {
      for (int row = 0; row < rows(c); ++row) {
        for (int column = 0; column < columns(c); ++column)
          at(c, column, row) = code_at(c, column, row);
      }
    }
    return *this;
  }
  CodedPicture& fill_luma(const Region& region, int code) {
    for (int y = region.y; y < region.bottom(); ++y)
      std::fill_n(&at(0, region.x, y), region.width, code);
    return *this;
  }
  CodedPicture& noise(unsigned seed, const Codes& low, const Codes& high) {
    std::mt19937 random(seed);
    return paint([&](int c, int, int) {
      return low[c] + static_cast<int>(random() % (high[c] - low[c] + 1));
    });
  }
  CodedPicture& noise(unsigned seed) {
    return noise(seed, {}, {(1 << bits[0]) - 1, (1 << bits[1]) - 1, (1 << bits[2]) - 1});
  }

  [[nodiscard]] Picture view() const {
    Picture picture{
        .stored_width_px = width_px, .region = {0, 0, width_px, height_px}, .chroma = grid};
    for (int c = 0; c < 3; ++c) {
      picture.components[c] = {.plane = reinterpret_cast<const uint8_t*>(planes[c].data()),
                               .stride_bytes = ptrdiff_t{2} * columns(c),
                               .bits = bits[c]};
    }
    return picture;
  }

  int width_px;
  int height_px;
  ChromaGrid grid;
  std::array<int, 3> bits;
  std::array<std::vector<uint16_t>, 3> planes;  // Y′CbCr, ICtCp or G′B′R′
};

}  // namespace hdrb::test
