#include "display/band_mapper.h"

#include <algorithm>
#include <cmath>

namespace hdrb {
namespace {

// Decontouring averages a pixel with four pairs of opposite neighbours. No two share a row or a
// column, so a contour in either direction becomes nine levels. The offsets are in steps of two
// pixels, which keeps a tap among the even or the odd pixels, and within its field.
constexpr int kReach = 4;
constexpr std::array<std::array<int, 2>, 4> kTaps{{{1, 3}, {2, -4}, {3, -1}, {4, 2}}};
constexpr int kRingRows = 4 * kReach + 1;
static_assert(kReach <= kMaxLanes, "taps reach into the slack of a FloatRow");

// A 16×16 Bayer matrix. Its thresholds are evenly spread, so dither keeps the mean light.
float dither_threshold(int x, int y) {
  int rank = 0;
  for (int bit = 0; bit < 4; ++bit) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return (static_cast<float>(rank) + 0.5F) / 256.0F;
}

void repeat_edges(const ChannelRows& run, int count) {
  if (count == 0) return;
  for (float* channel : run) {
    std::fill_n(channel - kReach, kReach, channel[0]);
    std::fill_n(channel + count, kReach, channel[count - 1]);
  }
}

}  // namespace

void BandMapper::PhaseRows::reserve(int count) {
  for (auto& channels : rows) {
    for (FloatRow& channel : channels) channel.reserve(count);
  }
}

ChannelRows BandMapper::PhaseRows::phase(int index) const {
  return {rows[index][0].data(), rows[index][1].data(), rows[index][2].data()};
}

void BandMapper::map(const MapJob& job, int band) {
  const Region& region = job.source.region;
  const Region rows = band_region(job.source, band);
  const Strip strip{region.x, region.width};
  const bool decontours = !job.tables.decontour.empty();
  const int reach_rows = decontours ? 2 * kReach : 0;
  ring_.resize(decontours ? kRingRows : 1);
  for (PhaseRows& row : ring_) row.reserve(strip.even_count());
  work_.reserve(strip.even_count());
  words_.resize(strip.even_count() + kMaxLanes);
  fractions_.reserve(strip.even_count());
  reader_.begin(job.source, job.conversion, strip);
  writer_.begin(job.destination, job.target_signal, region.width, region.height);
  CodeRows codes{};
  for (int c = 0; c < 3; ++c) codes[c] = {work_.phase(0)[c], work_.phase(1)[c]};

  int next_row = std::max(rows.y - reach_rows, region.y);
  for (int y = rows.y; y < rows.bottom(); ++y) {
    for (; next_row <= std::min(y + reach_rows, region.bottom() - 1); ++next_row)
      read_positions(job, strip, next_row);
    map_run(job, y, 0, strip.even_count());
    map_run(job, y, 1, strip.odd_count());
    writer_.write(y - region.y, codes);
  }
}

void BandMapper::read_positions(const MapJob& job, Strip strip, int y) {
  const PhaseRows& row = ring_row(y);
  kernels_.to_positions(job.conversion, reader_.read_row(y), strip.even_count(), row.phase(0),
                        row.phase(1));
  repeat_edges(row.phase(0), strip.even_count());
  repeat_edges(row.phase(1), strip.odd_count());
}

// From the ring's positions to output codes in work_.
void BandMapper::map_run(const MapJob& job, int y, int phase, int count) {
  const MapTables& tables = job.tables;
  const ChannelRows run = work_.phase(phase);
  const LookupRows scratch{words_.data(), fractions_.data()};
  const bool decontours = !tables.decontour.empty();
  if (decontours) decontour(job, y, phase, count);
  const ChannelRows positions = decontours ? run : ring_row(y).phase(phase);
  for (int c = 0; c < 3; ++c) kernels_.to_light(tables.model, positions[c], count, run[c]);
  kernels_.to_target_light(tables, run, count);
  if (tables.tone) kernels_.roll_off(*tables.tone, tables.position.top_nits, run, count, scratch);
  std::array<float, 16> thresholds{};
  for (int i = 0; i < 16; ++i)
    thresholds[i] = dither_threshold(2 * i + phase, y - job.source.region.y);
  for (float* channel : run) kernels_.to_codes(tables, thresholds.data(), channel, count, scratch);
}

void BandMapper::decontour(const MapJob& job, int y, int phase, int count) const {
  const Region& region = job.source.region;
  for (int c = 0; c < 3; ++c) {
    float one_code = 0.0F;
    for (int component = 0; component < 3; ++component) {
      one_code = std::max(one_code, std::ldexp(std::abs(job.conversion.gains[c][component]),
                                               job.source.components[component].shift_bits));
    }
    const auto tap = [&](int across, int down) {
      const int row = y + 2 * down;
      return ring_row(row >= region.y && row < region.bottom() ? row : y).phase(phase)[c] + across;
    };
    DecontourTaps taps{};
    for (size_t t = 0; t < kTaps.size(); ++t)
      taps[t] = {tap(kTaps[t][0], kTaps[t][1]), tap(-kTaps[t][0], -kTaps[t][1])};
    kernels_.decontour(job.tables, tap(0, 0), taps, 1.01F * one_code, count, work_.phase(phase)[c]);
  }
}

}  // namespace hdrb
