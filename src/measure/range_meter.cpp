#include "measure/range_meter.h"

#include <algorithm>

namespace hdrb {
namespace {

// Four rows of R′G′B′ must fit the first-level cache.
constexpr int kRangeStripPx = 448;
// The filter needs three; a fourth keeps even pixels even.
constexpr int kOverlapPx = 4;

}  // namespace

void RangeMeter::Row::reserve(int width_px) {
  for (FloatRow& run : runs) run.reserve(width_px / 2 + kOverlapPx);
}

SignalRow RangeMeter::Row::signal() const {
  return {{runs[0].data(), runs[1].data(), runs[2].data()},
          {runs[3].data(), runs[4].data(), runs[5].data()}};
}

void RangeMeter::measure(const Picture& picture, const RgbConversion& conversion, int top,
                         int bottom, RangeTotals& totals) {
  const Region& region = picture.region;
  const int widest_px = picture.packing == Packing::unpacker ? region.width : kRangeStripPx;
  for (Row& row : rows_) row.reserve(widest_px);
  scratch_.reserve(widest_px);
  const int row_step = picture.field_order == FieldOrder::progressive ? 1 : 2;
  for (int done_px = 0; done_px < region.width;) {
    const int left = std::max(done_px - kOverlapPx, 0);
    const int width_px = std::min(widest_px, region.width - left);
    const int right_px = left + width_px == region.width ? width_px : width_px - kOverlapPx;
    reader_.begin(picture, conversion, {region.x + left, width_px});
    for (int first = top; first < std::min(top + row_step, bottom); ++first) {
      measure_area(region, conversion, width_px,
                   {done_px - left, right_px, first, bottom, row_step}, totals);
    }
    done_px = left + right_px;
  }
}

void RangeMeter::measure_area(const Region& region, const RgbConversion& conversion, int width_px,
                              const Area& area, RangeTotals& totals) {
  size_t read_count = 0;
  const auto read = [&](int y) {
    Row& row = rows_[read_count++ % rows_.size()];
    const RowSamples samples = reader_.read_row(region.y + y);
    row.may_be_outside = kernels_.to_signal(conversion, samples, width_px, row.signal());
    totals.luma_bits |= kernels_.luma_bits(samples, width_px);
    return &row;
  };
  const Row* above = area.top >= area.row_step ? read(area.top - area.row_step) : nullptr;
  const Row* middle = read(area.top);
  if (above == nullptr) above = middle;
  for (int y = area.top; y < area.bottom; y += area.row_step) {
    const Row* below = y + area.row_step < region.height ? read(y + area.row_step) : middle;
    // The filter takes a mean, so it cannot leave the range unless a pixel does.
    if (above->may_be_outside || middle->may_be_outside || below->may_be_outside) {
      totals.outside_px +=
          kernels_.count_outside({above->signal(), middle->signal(), below->signal()},
                                 scratch_.signal(), width_px, area.left_px, area.right_px);
    }
    above = middle;
    middle = below;
  }
}

}  // namespace hdrb
