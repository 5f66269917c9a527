#include "display/map_kernel.h"

#include <algorithm>
#include <cmath>

#include "pixels/row_writer.h"
#include "pixels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "display/map_kernel.cpp"
#include <hwy/foreach_target.h>

#include "pixels/pixel_light-inl.h"
#include "pixels/rgb_converter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

// Decontouring averages a pixel with four pairs of opposite neighbours. No two share a row or a
// column, so a contour in either direction becomes nine levels. The offsets are in steps of two
// pixels, which keeps a tap among the even or the odd pixels, and within its field.
constexpr int kReach = 4;
constexpr std::array<std::array<int, 2>, 4> kTaps{{{1, 3}, {2, -4}, {3, -1}, {4, 2}}};
constexpr int kRingRows = 4 * kReach + 1;

// The three channels of a row's even, or odd, pixels.
class RgbRun {
 public:
  void reserve(int count) {
    for (FloatRow& channel : channels_) channel.reserve(count + kMargin + kReach);
  }
  [[nodiscard]] float* channel(int c) const { return channels_[c].data() + kMargin; }
  [[nodiscard]] HWY_INLINE Rgb at(int i) const {
    return {load(channel(0) + i), load(channel(1) + i), load(channel(2) + i)};
  }
  HWY_INLINE void set(int i, const Rgb& rgb) const {
    store(rgb.red, channel(0) + i);
    store(rgb.green, channel(1) + i);
    store(rgb.blue, channel(2) + i);
  }
  void repeat_edges(int count) const {
    for (int c = 0; c < 3 && count > 0; ++c) {
      std::fill_n(channel(c) - kReach, kReach, channel(c)[0]);
      std::fill_n(channel(c) + count, kReach, channel(c)[count - 1]);
    }
  }

 private:
  static constexpr int kMargin = 16;  // keeps the alignment

  std::array<FloatRow, 3> channels_;
};

HWY_INLINE auto is_flagged(const FlagEdges& edges, Floats index) {
  auto flagged = hn::FirstN(kFloats, 0);
  for (const float edge : edges) flagged = hn::Xor(flagged, index >= hn::Set(kFloats, edge));
  return flagged;
}

// Looks a run of lights up in a table, and interpolates.
class LookupOverLight {
 public:
  void reserve(int count) {
    words_.resize(count + kLanes);
    fractions_.reserve(count);
  }

  // Calls take(i, value) with the table's value for nits_at(i), a vector at a time.
  template <class NitsAt, class Take>
  HWY_INLINE void for_each(const TableOverLight& table, int count, NitsAt nits_at, Take take) {
    int32_t* words = words_.data();
    float* fractions = fractions_.data();
    const Floats per_nit = splat(1.0 / table.top_nits);
    for (int i = 0; i < count; i += kLanes) {
      const Floats share = smaller(larger(nits_at(i) * per_nit, hn::Zero(kFloats)), splat(1.0));
      const Floats step = hn::Sqrt(hn::Sqrt(share)) * splat(TableOverLight::kSteps);
      hn::StoreU(hn::ConvertTo(kInts, step), kInts, words + i);
      store(step - hn::Floor(step), fractions + i);
    }
    // Plain loads, in a pass of their own, are faster than the gather instructions.
    const int32_t* entries = table.words.data();
    const int padded_count = (count + kLanes - 1) / kLanes * kLanes;
#pragma GCC unroll 4
    for (int i = 0; i < padded_count; ++i) words[i] = entries[words[i]];
    const Floats per_unit = splat(table.value_per_unit);
    for (int i = 0; i < count; i += kLanes) {
      const Ints word = hn::LoadU(kInts, words + i);
      const Floats units = hn::ConvertTo(kFloats, hn::And(word, hn::Set(kInts, 0xFFFF)));
      const Floats rise = hn::ConvertTo(kFloats, hn::ShiftRight<16>(word));
      take(i, hn::MulAdd(load(fractions + i), rise, units) * per_unit);
    }
  }

 private:
  std::vector<int32_t> words_;
  FloatRow fractions_;
};

// A 16×16 Bayer matrix. Its thresholds are evenly spread, so dither keeps the mean light.
float dither_threshold(int x, int y) {
  int rank = 0;
  for (int bit = 0; bit < 4; ++bit) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return (static_cast<float>(rank) + 0.5F) / 256.0F;
}

// From positions to light above the device's black, in its primaries.
template <LightModel::Kind Kind, class Lookup>
void to_device_light(const MapTables& tables, const RgbRun& positions, int count,
                     const RgbRun& out) {
  const LightConverter<Kind, Lookup> light(tables.model);
  const Matrix3 matrix = scaled(tables.to_device_rgb, tables.model.nits_per_unit);
  const Rgb rows[3] = {splat(matrix[0]), splat(matrix[1]), splat(matrix[2])};
  const Floats black = splat(tables.tone ? 0.0 : tables.black_nits);
  for (int i = 0; i < count; i += kLanes) {
    const Rgb rgb = light.display_rgb(positions.at(i));
    out.set(i, {weighted_sum(rgb, rows[0]) - black, weighted_sum(rgb, rows[1]) - black,
                weighted_sum(rgb, rows[2]) - black});
  }
}

// One gain for all three channels keeps the hue, and taking it from the largest keeps them in
// range.
void roll_off(const TableOverLight& tone, double range_nits, const RgbRun& run, int count,
              LookupOverLight& lookup) {
  const auto largest_at = [&](int i) HWY_ATTR { return larger(max_of(run.at(i)), splat(1e-12)); };
  lookup.for_each(tone, count, largest_at, [&](int i, Floats root) HWY_ATTR {
    const Rgb rgb = run.at(i);
    const Floats gain = (root * root) * (root * root) * splat(range_nits) / largest_at(i);
    run.set(i, {rgb.red * gain, rgb.green * gain, rgb.blue * gain});
  });
}

// From light to the nearest level's code, or to one of the two around it where that step is
// dithered. Light beyond the device's gamut lands on its ends.
void to_codes(const MapTables& tables, const float* thresholds, float* run, int count,
              LookupOverLight& lookup) {
  const Floats codes_per_step = splat(tables.codes_per_step);
  const Floats skipped_steps = splat(tables.skipped_steps);
  const auto nits_at = [&](int i) HWY_ATTR { return load(run + i); };
  lookup.for_each(tables.position, count, nits_at, [&](int i, Floats position) HWY_ATTR {
    const Floats threshold =
        hn::IfThenElse(is_flagged(tables.dither, position), load(thresholds + i % 16), splat(0.5));
    const Floats level = hn::Floor(position + threshold);
    const Floats code = hn::Round((level + skipped_steps) * codes_per_step);
    store(hn::IfThenElseZero(level > hn::Zero(kFloats), code), run + i);
  });
}

class VectorBandMapper final : public BandMapper {
 public:
  void map(const MapJob& job, int band) override {
    const Region& region = job.source.region;
    const Region rows = band_region(job.source, band);
    const Strip strip{region.x, region.width};
    const bool decontours = !job.tables.decontour.empty();
    const int reach_rows = decontours ? 2 * kReach : 0;
    ring_.resize(decontours ? kRingRows : 1);
    for (Phases& row : ring_) reserve(row, strip);
    reserve(work_, strip);
    lookup_.reserve(strip.even_count());
    reader_.begin(job.source, job.conversion, strip);
    writer_.begin(job.destination, job.device_signal, region.width, region.height);
    const auto to_light = visit_light_model(
        job.tables.model,
        []<LightModel::Kind Kind, class Lookup>() { return &to_device_light<Kind, Lookup>; });

    int next_row = std::max(rows.y - reach_rows, region.y);
    for (int y = rows.y; y < rows.bottom(); ++y) {
      for (; next_row <= std::min(y + reach_rows, region.bottom() - 1); ++next_row)
        convert(job, strip, next_row);
      CodeRows codes{};
      for (int phase = 0; phase < 2; ++phase) {
        const RgbRun& run = work_[phase];
        const int count = phase == 0 ? strip.even_count() : strip.odd_count();
        if (decontours) decontour(job, y, phase, count);
        to_light(job.tables, decontours ? run : ring_row(y)[phase], count, run);
        if (job.tables.tone)
          roll_off(*job.tables.tone, job.tables.position.top_nits, run, count, lookup_);
        std::array<float, 16> thresholds{};
        for (int i = 0; i < 16; ++i) thresholds[i] = dither_threshold(2 * i + phase, y - region.y);
        for (int c = 0; c < 3; ++c) {
          to_codes(job.tables, thresholds.data(), run.channel(c), count, lookup_);
          codes[c][phase] = run.channel(c);
        }
      }
      writer_.write(y - region.y, codes);
    }
  }

 private:
  using Phases = std::array<RgbRun, 2>;

  static void reserve(Phases& row, Strip strip) {
    for (RgbRun& run : row) run.reserve(strip.even_count());
  }
  [[nodiscard]] const Phases& ring_row(int y) const { return ring_[y % ring_.size()]; }

  void convert(const MapJob& job, Strip strip, int y) {
    const RgbConverter<RgbConversion::Form::general> positions(job.conversion, reader_.read_row(y));
    const Phases& row = ring_row(y);
    for (int i = 0; i < strip.even_count(); i += kLanes) {
      const RgbPairs pairs = positions(i);
      row[0].set(i, pairs.even);
      row[1].set(i, pairs.odd);
    }
    row[0].repeat_edges(strip.even_count());
    row[1].repeat_edges(strip.odd_count());
  }

  // A pair of taps counts only if both are within one code of the pixel. So a slope keeps its
  // level, and an edge is left alone.
  void decontour(const MapJob& job, int y, int phase, int count) const {
    const Region& region = job.source.region;
    const RgbConversion& conversion = job.conversion;
    const Floats black = splat(conversion.black_position);
    const Floats top = splat(conversion.top_position);
    const Floats steps_per_position = splat(kSignalSteps / job.tables.model.scale.scale);
    for (int c = 0; c < 3; ++c) {
      float one_code = 0.0F;
      for (int component = 0; component < 3; ++component) {
        one_code = std::max(one_code, std::ldexp(std::abs(conversion.gains[c][component]),
                                                 job.source.components[component].shift_bits));
      }
      const Floats limit = splat(1.01 * one_code);
      const auto tap = [&](int across, int down) {
        const int row = y + 2 * down;
        return ring_row(row >= region.y && row < region.bottom() ? row : y)[phase].channel(c) +
               across;
      };
      std::array<std::array<const float*, 2>, kTaps.size()> pairs{};
      for (size_t t = 0; t < kTaps.size(); ++t)
        pairs[t] = {tap(kTaps[t][0], kTaps[t][1]), tap(-kTaps[t][0], -kTaps[t][1])};
      const float* centres = tap(0, 0);
      float* out = work_[phase].channel(c);
      for (int i = 0; i < count; i += kLanes) {
        const Floats centre = load(centres + i);
        const auto flagged = is_flagged(job.tables.decontour,
                                        hn::MulAdd(centre - black, steps_per_position, splat(0.5)));
        Floats pull = hn::Zero(kFloats);
        for (const auto& pair :
             std::span(pairs).first(hn::AllFalse(kFloats, flagged) ? 0 : pairs.size())) {
          const Floats first = load(pair[0] + i) - centre;
          const Floats second = load(pair[1] + i) - centre;
          pull +=
              hn::IfThenElseZero(hn::Max(hn::Abs(first), hn::Abs(second)) <= limit, first + second);
        }
        // Past the row's end lies whatever was there before, which must not index a table.
        store(hn::Clamp(hn::MulAdd(hn::IfThenElseZero(flagged, pull), splat(1.0 / 9.0), centre),
                        black, top),
              out + i);
      }
    }
  }

  StripReader reader_;
  RowWriter writer_;
  std::vector<Phases> ring_;  // converted rows, by row number
  Phases work_;
  LookupOverLight lookup_;
};

}  // namespace

std::unique_ptr<BandMapper> new_band_mapper() { return std::make_unique<VectorBandMapper>(); }

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

std::unique_ptr<BandMapper> make_band_mapper(InstructionSet set) {
  return HDRB_FOR_INSTRUCTION_SET(set, new_band_mapper)();
}

}  // namespace hdrb
#endif
