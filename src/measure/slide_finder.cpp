#include "measure/slide_finder.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hdrb {
namespace {

constexpr int kSlideRows = 6;
constexpr int kSlideColumns = 10;
// A shift fits if it leaves less than this share of the squared difference that its opposite does.
constexpr float kFittingShare = 0.55F;
constexpr int kSlideMemoryMs = 334;

}  // namespace

void SlideFinder::feed(const LightGrid& grid, double gain, int64_t time_ms) {
  time_ms_ = time_ms;
  auto& [across, down] = lines_;
  across.length = grid.columns();
  down.length = grid.rows();
  for (Lines& lines : lines_) {
    std::swap(lines.now, lines.before);
    lines.now.clear();
  }
  for (const std::vector<float>& sums : grid.sums) {
    const auto root_at = [&](int column, int row) {
      const auto pixels = static_cast<float>(grid.widths_px[column] * grid.heights_px[row]);
      const float nits = sums[row * grid.stride() + column] * static_cast<float>(gain) / pixels;
      return std::sqrt(std::max(nits, 0.0F));
    };
    for (int line = 0; line < kSlideRows; ++line) {
      const int row = part_start(2 * line + 1, 2 * kSlideRows, grid.rows());
      for (int i = 0; i < grid.columns(); ++i) across.now.push_back(root_at(i, row));
    }
    for (int line = 0; line < kSlideColumns; ++line) {
      const int column = part_start(2 * line + 1, 2 * kSlideColumns, grid.columns());
      for (int i = 0; i < grid.rows(); ++i) down.now.push_back(root_at(column, i));
    }
  }
}

SlideFinder::Shifts SlideFinder::Lines::fitting_shifts() const {
  const int reach = length / 10;
  const int count = 2 * reach + 1;
  std::array<float, 2 * kLongestShift + 1> errors{};
  for (size_t start = 0; start < before.size(); start += length) {
    for (int i = reach; i < length - reach; ++i) {
      const float value = now[start + i];
      const float* earlier = &before[start + i - reach];
      for (int shift = 0; shift < count; ++shift)
        errors[shift] += (value - earlier[shift]) * (value - earlier[shift]);
    }
  }
  Shifts fitting;
  for (int shift = 0; shift < count; ++shift)
    fitting[shift] = errors[shift] < kFittingShare * errors[count - 1 - shift];
  return fitting;
}

bool SlideFinder::slides() {
  if (asked_ms_ == time_ms_) return answer_;
  const bool remembers = asked_ms_ && time_ms_ - *asked_ms_ <= kSlideMemoryMs;
  asked_ms_ = time_ms_;
  answer_ = false;
  for (Lines& lines : lines_) {
    const Shifts fitting = lines.fitting_shifts();
    answer_ |= remembers && (fitting & lines.last_fitting).any();
    lines.last_fitting = fitting;
  }
  return answer_;
}

}  // namespace hdrb
