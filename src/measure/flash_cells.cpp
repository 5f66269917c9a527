#include "measure/flash_cells.h"

#include <algorithm>
#include <span>
#include <utility>

namespace hdrb {
namespace {

// A change to or from red takes at most 0.1 s, and a container may round by a millisecond.
constexpr int kRedChangeMs = 101;
// Of the pictures in each such span only the first is kept, which bounds the memory at any rate.
// Up to 60 Hz that is every picture. It divides a second.
constexpr double kRedSlotMs = kSecondMs / 64.0;

int red_slot(Stamp stamp) { return static_cast<int>((stamp - kLongAgo) / kRedSlotMs); }

void add_counts(ChangeCounts& total, ChangeCounts more) {
  total[0] += more[0];
  total[1] += more[1];
}

}  // namespace

FlashCells::FlashCells(const LightGrid& shape, const FlashKernels& kernels)
    : kernels_(kernels),
      columns_(shape.columns()),
      rows_(shape.rows()),
      padded_count_(shape.sums[0].size()),
      column_weights_(shape.stride()),
      luminance_(columns_ * rows_, padded_count_),
      darkest_(padded_count_, kNoBrightest),
      brightest_(padded_count_, 0.0F),
      second_darkest_(darkest_),
      second_brightest_(brightest_),
      red_(columns_ * rows_, padded_count_),
      last_red_move_(padded_count_, kLongAgo) {}

void FlashCells::begin_second(int elapsed_ms) {
  begins_second_ = true;
  luminance_.begin_second(elapsed_ms);
  red_.begin_second(elapsed_ms);
  age(last_red_move_, elapsed_ms);
  for (PastPicture& picture : pictures_) picture.stamp = aged(picture.stamp, elapsed_ms);
}

// The last picture always stays, however long ago it began: it was on the screen until now.
void FlashCells::make_room_for_picture(Stamp now) {
  int last_slot = -1;
  for (size_t i = 0; i + 1 < pictures_.size(); ++i) {
    Stamp& stamp = pictures_[i].stamp;
    if (stamp == kLongAgo) continue;
    const int slot = red_slot(stamp);
    if (std::exchange(last_slot, slot) == slot || now - stamp > kRedChangeMs) stamp = kLongAgo;
  }
  const auto last = pictures_.end() - (pictures_.empty() ? 0 : 1);
  const auto unused = std::ranges::find(pictures_.begin(), last, kLongAgo, &PastPicture::stamp);
  if (unused != last) {
    std::rotate(unused, unused + 1, pictures_.end());
  } else {
    pictures_.push_back(
        {now, std::vector<Chromaticity>(padded_count_), std::vector<bool>(rows_, false)});
  }
  pictures_.back().stamp = now;
}

ChangeCounts FlashCells::find_red_changes(int row, ptrdiff_t start, int count, Stamp now) {
  const PastPicture& current = pictures_.back();
  earlier_rows_.clear();
  for (size_t i = 0; i + 1 < pictures_.size(); ++i) {
    const PastPicture& picture = pictures_[i];
    const bool is_in_use = picture.stamp != kLongAgo || i + 2 == pictures_.size();
    if (is_in_use && (current.row_has_red[row] || picture.row_has_red[row]))
      earlier_rows_.push_back({&picture.cells[start], picture.stamp});
  }
  if (earlier_rows_.empty()) return {};
  const auto [to_red, from_red] = red_.last_changes();
  return kernels_.find_red_changes({&current.cells[start],
                                    earlier_rows_,
                                    {to_red + start, from_red + start},
                                    &last_red_move_[start]},
                                   count, now);
}

FlashAreas FlashCells::feed(const LightGrid& grid, const FlashColours& colours, double gain,
                            Stamp now, SlideFinder* slides) {
  for (int i = 0; i < columns_; ++i)
    column_weights_[i] = 1.0F / static_cast<float>(grid.widths_px[i]);
  make_room_for_picture(now);
  const bool begins_second = std::exchange(begins_second_, false);
  const auto [up, down] = luminance_.last_changes();
  ChangeCounts luminance_changes{};
  ChangeCounts red_changes{};
  for (int row = 0; row < rows_; ++row) {
    const ptrdiff_t start = row * grid.stride();
    const CellRow cells{{&grid.sums[0][start], &grid.sums[1][start], &grid.sums[2][start]},
                        column_weights_.data(),
                        static_cast<float>(gain / grid.heights_px[row]),
                        columns_};
    const LuminanceRow state{&darkest_[start],
                             &brightest_[start],
                             &second_darkest_[start],
                             &second_brightest_[start],
                             {up + start, down + start}};
    add_counts(luminance_changes,
               kernels_.find_luminance_changes(colours, cells, state, now, begins_second));
    PastPicture& current = pictures_.back();
    current.row_has_red[row] = kernels_.to_chromaticities(colours, cells, &current.cells[start]);
    add_counts(red_changes, find_red_changes(row, start, columns_, now));
  }
  return {luminance_.count(now, luminance_changes, slides), red_.count(now, red_changes, slides)};
}

}  // namespace hdrb
