#include "measure/picture_change.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "pixels/point_sampler.h"

namespace hdrb {
namespace {

constexpr int kCellColumns = 32;
constexpr int kCellRows = 18;
constexpr int kCellSidePoints = 4;

// The middle of part `index`, of a side that is divided into `count` parts.
int middle_px(int index, int count, int side_px) { return (2 * index + 1) * side_px / (2 * count); }

}  // namespace

Thumbnail::Thumbnail(const Picture& picture, const Signal& signal) {
  constexpr int kPointsAcross = kCellColumns * kCellSidePoints;
  constexpr int kPointsDown = kCellRows * kCellSidePoints;
  std::array<int, kPointsAcross> xs{};
  for (int i = 0; i < kPointsAcross; ++i) xs[i] = middle_px(i, kPointsAcross, picture.region.width);

  PointSampler sampler(picture, signal);
  cells_.reserve(size_t{kCellColumns} * kCellRows);
  for (int top = 0; top < kPointsDown; top += kCellSidePoints) {
    std::array<std::array<int, kPointsAcross>, 3> sums{};
    for (int row = top; row < top + kCellSidePoints; ++row) {
      sampler.select_row(middle_px(row, kPointsDown, picture.region.height));
      for (int c = 0; c < sampler.component_count(); ++c) sampler.add_codes(c, xs, sums[c]);
    }
    for (int left = 0; left < kPointsAcross; left += kCellSidePoints) {
      Vector3 codes{};
      for (int c = 0; c < 3; ++c) {
        for (int i = left; i < left + kCellSidePoints; ++i) codes[c] += sums[c][i];
      }
      cells_.push_back(sampler.ycbcr(scaled(codes, 1.0 / (kCellSidePoints * kCellSidePoints))));
    }
  }
}

double Thumbnail::mean_luma() const {
  double sum = 0.0;
  for (const Vector3& cell : cells_) sum += cell[0];
  return sum / (kCellColumns * kCellRows);
}

double Thumbnail::change_from(const Thumbnail& previous) const {
  constexpr double kLowestLuma = 0.02;
  double sum = 0.0;
  for (size_t i = 0; i < cells_.size(); ++i) {
    for (int c = 0; c < 3; ++c) sum += std::abs(cells_[i][c] - previous.cells_[i][c]);
  }
  // A cut in the dark changes few codes. Dividing by the luma itself would make up for all of that,
  // but would also make the end of every fade look like a cut.
  const double luma = std::clamp(std::max(mean_luma(), previous.mean_luma()), kLowestLuma, 1.0);
  return std::min(sum / (3.0 * kCellColumns * kCellRows) / std::sqrt(luma), 1.0);
}

}  // namespace hdrb
