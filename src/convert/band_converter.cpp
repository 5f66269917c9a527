#include "convert/band_converter.h"

#include <algorithm>
#include <cmath>

#include "colour/encoding.h"

namespace hdrb {
namespace {

// For four samples in a row, about a point that lies `offset` (0 to 1) after the second.
FilterWeights triangle_weights(double offset) {
  FilterWeights weights{};
  for (int tap = 0; tap < 4; ++tap)
    weights[tap] = static_cast<float>((2.0 - std::abs(tap - 1 - offset)) / 4.0);
  return weights;
}

// The memory of a run in the row below.
std::array<PrefetchRuns, 3> runs_below(const Picture& picture, int y, int first_pair, int pairs) {
  const Region& region = picture.region;
  return prefetch_runs(picture, {region.x + 2 * first_pair, 2 * pairs},
                       region.y + std::min(y + 1, region.height - 1));
}

}  // namespace

void BandConverter::convert(const ConvertJob& job, int band) {
  begin(job);
  const Picture& layout = job.destination.layout;
  const int top = band * kConvertBandRows;
  const int bottom = std::min(top + kConvertBandRows, layout.region.height);
  if (layout.chroma.shift_y == 0) {
    for (int y = top; y < bottom; ++y) {
      convert_row(job, y, true);
      if (layout.chroma.shift_x > 0) write_chroma(job, y, {{y, y, y, y}, {1.0F}});
      writer_.finish_chroma(y);
    }
    return;
  }
  int y = taps_for(layout, top / 2).rows.front();
  for (int row = top / 2; 2 * row < bottom; ++row) {
    const RowTaps taps = taps_for(layout, row);
    for (; y <= std::max(taps.rows.back(), std::min(2 * row + 1, bottom - 1)); ++y)
      convert_row(job, y, y >= top && y < bottom);
    write_chroma(job, row, taps);
    writer_.finish_chroma(row);
  }
}

void BandConverter::begin(const ConvertJob& job) {
  const Picture& layout = job.destination.layout;
  const Strip whole_row{job.source.region.x, job.source.region.width};
  reader_.begin(job.source, job.conversion, whole_row);
  writer_.begin(job.destination);
  for (FloatRow& channel : run_) channel.reserve(2 * kOddOffset);

  const Signal target;
  const Matrix3 to_rgb = decoding_matrix(target);
  const Vector3 differences_per_value{1.0, to_rgb[2][1], to_rgb[0][2]};
  for (int c = 0; c < 3; ++c) {
    const Component& component = layout.components[c];
    const Quantisation levels = quantisation(target, c, component.bits);
    scales_[c] = {static_cast<float>(levels.span_codes / differences_per_value[c]),
                  static_cast<float>(levels.zero_code), component.shift_bits};
  }

  const ChromaGrid& grid = layout.chroma;
  if (grid.shift_x == 0) return;
  weights_across_ = triangle_weights(grid.site_x_px);
  ring_mask_ = grid.shift_y == 0 ? 0 : grid.interleaved_fields ? 7 : 3;
  for (int y = 0; y <= ring_mask_; ++y) {
    for (FloatRow& row : subsampled_[y]) row.reserve(whole_row.even_count());
  }
}

// With interleaved fields, only the rows of the chroma row's own field count. Edge rows repeat.
BandConverter::RowTaps BandConverter::taps_for(const Picture& layout, int chroma_row) {
  const int step = layout.chroma.interleaved_fields ? 2 : 1;
  const int first = chroma_row % step;
  const int last_index = (layout.region.height - 1 - first) / step;
  const double site = (2 * chroma_row + layout.chroma.site_y_px - first) / step;
  const int above = static_cast<int>(site);
  RowTaps taps{{}, triangle_weights(site - above)};
  for (int tap = 0; tap < 4; ++tap)
    taps.rows[tap] = first + step * std::clamp(above - 1 + tap, 0, last_index);
  return taps;
}

void BandConverter::convert_row(const ConvertJob& job, int y, bool keeps_luma) {
  const ConvertKernels& kernels = job.kernels;
  const Picture& layout = job.destination.layout;
  const RowSamples samples = reader_.read_row(job.source.region.y + y);
  const ChannelRows run{run_[0].data(), run_[1].data(), run_[2].data()};
  uint8_t* luma = keeps_luma ? writer_.samples(0, y) : writer_.spare_luma();
  const int row_pairs = (layout.region.width + 1) / 2;
  for (int first = 0; first < row_pairs; first += kRunPairs) {
    const int pairs = std::min(kRunPairs, row_pairs - first);
    const ptrdiff_t offset_bytes = ptrdiff_t{4} * first;
    kernels.to_positions(job.conversion, samples, first, pairs, run);
    kernels.to_light(job.model, job.change, run, pairs, runs_below(job.source, y, first, pairs));
    if (kernels.to_scene != nullptr) kernels.to_scene(job.change, run, pairs);
    kernels.to_signal(job.curve, scales_[0], run, pairs, luma + offset_bytes,
                      runs_below(layout, y, first, pairs));
    for (int c = 1; c < 3; ++c) {
      if (layout.chroma.shift_x > 0) {
        subsample_run(job, c, y, first, pairs);
      } else {
        kernels.to_samples(scales_[c], difference(c), pairs, writer_.samples(c, y) + offset_bytes);
      }
    }
  }
  if (keeps_luma) writer_.finish_luma(y);
}

// Edge pixels repeat. The pixel after a run is not there yet, so the next run adds its share.
void BandConverter::subsample_run(const ConvertJob& job, int c, int y, int first_pair, int pairs) {
  float* even = difference(c);
  float* odd = even + kOddOffset;
  float* out = subsampled(c, y) + first_pair;
  const int pixels_after = job.source.region.width - 2 * (first_pair + pairs);
  if (pixels_after < 0) odd[pairs - 1] = even[pairs - 1];
  even[pairs] = pixels_after > 0 ? 0.0F : odd[pairs - 1];
  odd[-1] = first_pair == 0 ? even[0] : pixel_before_run_[c - 1];
  pixel_before_run_[c - 1] = odd[pairs - 1];
  if (first_pair > 0) out[-1] += weights_across_.back() * even[0];
  job.kernels.filter_across(weights_across_, even, pairs, out);
}

void BandConverter::write_chroma(const ConvertJob& job, int row, const RowTaps& taps) {
  for (int c = 1; c < 3; ++c) {
    std::array<const float*, 4> rows{};
    std::ranges::transform(taps.rows, rows.begin(), [&](int y) { return subsampled(c, y); });
    job.kernels.filter_down(taps.weights, rows, scales_[c], (job.source.region.width + 1) / 2,
                            writer_.samples(c, row));
  }
}

}  // namespace hdrb
