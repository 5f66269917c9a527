#include "demo/demo_programme.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "colour/encoding.h"
#include "colour/transfer.h"

namespace hdrb {
namespace {

constexpr int kPqTableShift = 15;
constexpr int kLongestPanFrames = DemoProgramme::kFrameCount - DemoProgramme::kCutFrame;

}  // namespace

DemoProgramme::DemoProgramme(int width_px, int height_px)
    : width_px_(width_px),
      height_px_(height_px),
      scene_width_px_(width_px + kLongestPanFrames),
      pq_of_leading_bits_((std::bit_cast<uint32_t>(float{kPqPeakNits}) >> kPqTableShift) + 1) {
  for (uint32_t i = 0; i < pq_of_leading_bits_.size(); ++i) {
    pq_of_leading_bits_[i] =
        static_cast<float>(pq_inverse_eotf(std::bit_cast<float>(i << kPqTableShift)));
  }
}

float DemoProgramme::pq_signal(float nits) const {
  return pq_of_leading_bits_[std::bit_cast<uint32_t>(nits) >> kPqTableShift];
}

void DemoProgramme::paint(TimeOfDay time) {
  if (painted_ == time) return;
  painted_ = time;
  scene_nits_.clear();
  const double pixel = 1.0 / height_px_;
  for (int y = 0; y < height_px_; ++y) {
    for (int x = 0; x < scene_width_px_; ++x) {
      const double grain = 0.98 + 0.04 * lattice_noise(x, y);
      const Vector3 nits = scaled(landscape_nits(time, x * pixel, y * pixel, pixel), grain);
      scene_nits_.push_back(
          {static_cast<float>(nits[0]), static_cast<float>(nits[1]), static_cast<float>(nits[2])});
    }
  }
}

void DemoProgramme::render(int frame, std::span<uint16_t> codes) {
  const bool day = frame >= kCutFrame;
  paint(day ? TimeOfDay::day : TimeOfDay::night);
  const int pan_px = day ? frame - kCutFrame : frame;
  const double fader =
      std::clamp(static_cast<double>(kBlackFrame - frame) / (kBlackFrame - kFadeFrame), 0.0, 1.0);
  const auto gain = static_cast<float>(std::pow(fader, 4.0));

  const Matrix3 to_ycbcr = inverse(decoding_matrix(Signal{}));
  const Quantisation luma = quantisation(Signal{}, 0, 10);
  const Quantisation chroma = quantisation(Signal{}, 1, 10);
  const auto code = [](const Quantisation& levels, double value) {
    return static_cast<uint16_t>(std::lrint(levels.zero_code + levels.span_codes * value));
  };
  const size_t luma_count = static_cast<size_t>(width_px_) * height_px_;
  size_t luma_index = 0;
  size_t chroma_index = luma_count;
  for (int y = 0; y < height_px_; ++y) {
    const auto* row = &scene_nits_[static_cast<size_t>(y) * scene_width_px_ + pan_px];
    for (int x = 0; x < width_px_; ++x) {
      const Vector3 rgb{pq_signal(row[x][0] * gain), pq_signal(row[x][1] * gain),
                        pq_signal(row[x][2] * gain)};
      codes[luma_index++] = code(luma, dot(to_ycbcr[0], rgb));
      if (x % 2 != 0 || y % 2 != 0) continue;
      codes[chroma_index] = code(chroma, dot(to_ycbcr[1], rgb));
      codes[chroma_index++ + luma_count / 4] = code(chroma, dot(to_ycbcr[2], rgb));
    }
  }
}

}  // namespace hdrb
