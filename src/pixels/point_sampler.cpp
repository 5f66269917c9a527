#include "pixels/point_sampler.h"

#include "pixels/v210.h"

namespace hdrb {
namespace {

Matrix3 gbr_to_ycbcr(const Signal& signal) {
  const Matrix3 rgb =
      inverse(decoding_matrix({.matrix = Matrix::derived, .primaries = signal.primaries}));
  Matrix3 gbr{};
  for (int row = 0; row < 3; ++row) gbr[row] = {rgb[row][1], rgb[row][2], rgb[row][0]};
  return gbr;
}

}  // namespace

PointSampler::PointSampler(const Picture& picture, const Signal& signal)
    : picture_(picture),
      is_rgb_(signal.matrix == Matrix::rgb),
      from_rgb_(is_rgb_ ? gbr_to_ycbcr(signal) : Matrix3{}) {
  for (int c = 0; c < component_count(); ++c)
    quantisations_[c] = quantisation(signal, c, picture.components[c].bits);
  if (picture.packing == Packing::unpacker) unpacked_.resize(unpacked_row_bytes(picture));
}

void PointSampler::select_row(int y) {
  y += picture_.region.y;
  if (picture_.packing == Packing::v210) {
    rows_[0] = picture_.components[0].row(y);
    return;
  }
  const bool unpacks = picture_.packing == Packing::unpacker;
  if (unpacks) picture_.unpacker->unpack(y, unpacked_.data());
  for (int c = 0; c < component_count(); ++c) {
    const Component& component = picture_.components[c];
    const int row = c == 0 ? y : y >> picture_.chroma.shift_y;
    rows_[c] = (unpacks ? unpacked_.data() : component.row(row)) + component.offset_bytes;
  }
}

void PointSampler::add_codes(int c, std::span<const int> xs, std::span<int> sums) const {
  const Component component = picture_.components[c];
  const int left = picture_.region.x;
  const int shift_x = c == 0 ? 0 : picture_.chroma.shift_x;
  const bool is_v210 = picture_.packing == Packing::v210;
  const uint8_t* row = rows_[is_v210 ? 0 : c];
  for (size_t i = 0; i < xs.size(); ++i) {
    const int column = (left + xs[i]) >> shift_x;
    if (is_v210) {
      sums[i] += v210_code(row, c == 0 ? 2 * column + 1 : 4 * column + 2 * (c - 1));
    } else {
      const uint16_t sample =
          sample_at(row + ptrdiff_t{column} * component.step_bytes, component.sample_bytes);
      sums[i] += (sample >> component.shift_bits) & ((1 << component.bits) - 1);
    }
  }
}

Vector3 PointSampler::ycbcr(const Vector3& codes) const {
  Vector3 values{};
  for (int c = 0; c < component_count(); ++c)
    values[c] = (codes[c] - quantisations_[c].zero_code) / quantisations_[c].span_codes;
  return is_rgb_ ? multiply(from_rgb_, values) : values;
}

double PointSampler::luma(int x) const {
  Vector3 codes{};
  for (int c = 0; c < (is_rgb_ ? component_count() : 1); ++c) {
    int code = 0;
    add_codes(c, {&x, 1}, {&code, 1});
    codes[c] = code;
  }
  return ycbcr(codes)[0];
}

}  // namespace hdrb
