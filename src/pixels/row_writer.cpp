#include "pixels/row_writer.h"

#include <algorithm>
#include <cstring>

#include "colour/encoding.h"

namespace hdrb {
namespace {

int phase_count(int width_px, int phase) { return (width_px + 1 - phase) / 2; }

void mix(const Vector3& weights, const CodeRows& codes, int phase, int count, float* out) {
  const auto red = static_cast<float>(weights[0]);
  const auto green = static_cast<float>(weights[1]);
  const auto blue = static_cast<float>(weights[2]);
  for (int i = 0; i < count; ++i)
    out[i] = red * codes[0][phase][i] + green * codes[1][phase][i] + blue * codes[2][phase][i];
}

template <class Sample>
void store_samples(uint8_t* to, ptrdiff_t step_bytes, int count, const float* values, float gain,
                   float offset, int shift_bits) {
  const auto run = [&](auto step) {
    for (ptrdiff_t i = 0; i < count; ++i) {
      const auto sample =
          static_cast<Sample>(static_cast<int>(values[i] * gain + offset) << shift_bits);
      std::memcpy(to + i * step, &sample, sizeof sample);
    }
  };
  // The compiler vectorises only a loop whose step is a constant.
  if (step_bytes == sizeof(Sample)) return run(std::integral_constant<ptrdiff_t, sizeof(Sample)>{});
  run(step_bytes);
}

}  // namespace

void RowWriter::begin(const OutputPicture& picture, const Signal& signal, int width_px,
                      int height_px) {
  picture_ = picture;
  is_rgb_ = signal.matrix == Matrix::rgb;
  width_px_ = width_px;
  height_px_ = height_px;
  to_ycbcr_ = inverse(decoding_matrix(signal));
  for (int c = 0; c < 3; ++c) {
    const Quantisation levels = quantisation(signal, c, picture.bits);
    to_ycbcr_[c] =
        scaled(to_ycbcr_[c], levels.span_codes / quantisation(signal, 0, picture.bits).span_codes);
    zero_codes_[c] = static_cast<float>(levels.zero_code);
  }
  const int pairs = phase_count(width_px, 0);
  for (auto& run : mixed_) run.resize(pairs + 1);
  luma_.resize(width_px + 1);
  for (auto& row : chroma_sums_) row.fill(std::vector<float>(pairs));
  summed_rows_ = {};
}

void RowWriter::write(int y, const CodeRows& codes) {
  if (!is_rgb_) return write_ycbcr(y, codes);
  if (picture_.sample_bytes == 4) return write_words(y, codes);
  for (int c = 0; c < 3; ++c) {
    for (int phase = 0; phase < 2; ++phase)
      store(c, y, phase, 2, phase_count(width_px_, phase), codes[c][phase], 1.0F, 0.0F);
  }
}

void RowWriter::write_words(int y, const CodeRows& codes) const {
  const auto& [red, green, blue] = picture_.components;
  const std::array<int, 3> shifts{red.shift_bits, green.shift_bits, blue.shift_bits};
  uint32_t opaque = ~0U;
  for (const int shift : shifts) opaque &= ~(((1U << picture_.bits) - 1) << shift);
  uint8_t* row = red.plane + y * red.stride_bytes;
  const int width_px = width_px_;
  for (int x = 0; x < width_px; ++x) {
    uint32_t word = opaque;
    for (int c = 0; c < 3; ++c) word |= static_cast<uint32_t>(codes[c][x & 1][x >> 1]) << shifts[c];
    std::memcpy(row + x * sizeof word, &word, sizeof word);
  }
}

void RowWriter::write_ycbcr(int y, const CodeRows& codes) {
  const int pairs = phase_count(width_px_, 0);
  for (int phase = 0; phase < 2; ++phase)
    mix(to_ycbcr_[0], codes, phase, pairs, mixed_[phase].data());
  for (size_t i = 0; i < static_cast<size_t>(pairs); ++i) {
    luma_[2 * i] = mixed_[0][i];
    luma_[2 * i + 1] = mixed_[1][i];
  }
  store(0, y, 0, 1, width_px_, luma_.data(), 1.0F, zero_codes_[0]);
  // A chroma row is the mean of two rows: neighbours in the frame, or in the same field.
  const int slot = picture_.interleaved_fields ? y % 2 : y / 2 % 2;
  for (int c = 1; c <= 2; ++c) add_chroma(c, codes, chroma_sums_[slot][c - 1]);
  ++summed_rows_[slot];
  if (y % 4 != 3 && y + 1 < height_px_) return;
  for (int done = 0; done < 2; ++done) {
    const int row = y / 4 * 2 + done;
    for (int c = 1; c <= 2; ++c) {
      std::vector<float>& sums = chroma_sums_[done][c - 1];
      if (2 * row < height_px_) {
        store(c, row, 0, 1, phase_count(width_px_, 0), sums.data(),
              1.0F / static_cast<float>(summed_rows_[done]), zero_codes_[c]);
      }
      std::ranges::fill(sums, 0.0F);
    }
  }
  summed_rows_ = {};
}

// A 1-2-1 filter about each even pixel. Edge pixels repeat.
void RowWriter::add_chroma(int c, const CodeRows& codes, std::vector<float>& sums) {
  const int evens = phase_count(width_px_, 0);
  const int odds = phase_count(width_px_, 1);
  float* even = mixed_[0].data();
  float* odd = mixed_[1].data() + 1;
  mix(to_ycbcr_[c], codes, 0, evens, even);
  mix(to_ycbcr_[c], codes, 1, odds, odd);
  odd[-1] = even[0];
  if (odds < evens) odd[odds] = even[odds];
  for (int i = 0; i < evens; ++i) sums[i] += 0.5F * even[i] + 0.25F * (odd[i - 1] + odd[i]);
}

void RowWriter::store(int c, int row, int first, int step, int count, const float* values,
                      float gain, float zero_code) const {
  const OutputComponent& component = picture_.components[c];
  const ptrdiff_t step_bytes = component.step_bytes;
  uint8_t* to =
      component.plane + row * component.stride_bytes + component.offset_bytes + first * step_bytes;
  (picture_.sample_bytes == 1 ? store_samples<uint8_t>
                              : store_samples<uint16_t>)(to, step * step_bytes, count, values, gain,
                                                         zero_code + 0.5F, component.shift_bits);
}

}  // namespace hdrb
