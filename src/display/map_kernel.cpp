#include "display/map_kernel.h"

#include "pixels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "display/map_kernel.cpp"
#include <hwy/foreach_target.h>

#include "pixels/pixel_light-inl.h"
#include "pixels/rgb_converter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

using Kind = LightModel::Kind;

HWY_INLINE auto is_flagged(const FlagEdges& edges, Floats index) {
  auto flagged = hn::FirstN(kFloats, 0);
  for (const float edge : edges) flagged = hn::Xor(flagged, index >= hn::Set(kFloats, edge));
  return flagged;
}

void to_positions(const RgbConversion& conversion, const RowSamples& samples, int count,
                  const ChannelRows& even, const ChannelRows& odd) {
  const RgbConverter<RgbConversion::Form::general> convert(conversion, samples);
  for (int i = 0; i < count; i += kLanes) {
    const RgbPairs pairs = convert(i);
    store(pairs.even, even, i);
    store(pairs.odd, odd, i);
  }
}

// A pair of taps counts only if both are within one code of the pixel. So a slope keeps its
// level, and an edge is left alone.
void decontour(const MapTables& tables, const float* positions, const DecontourTaps& taps,
               float limit, int count, float* out) {
  const SignalScale scale = tables.model.scale;
  const Floats black = splat(scale.origin);
  const Floats top = splat(scale.top_position());
  const Floats steps_per_position = splat(kSignalSteps / scale.scale);
  for (int i = 0; i < count; i += kLanes) {
    const Floats centre = load(positions + i);
    const auto flagged =
        is_flagged(tables.decontour, hn::MulAdd(centre - black, steps_per_position, splat(0.5)));
    Floats pull = hn::Zero(kFloats);
    if (!hn::AllFalse(kFloats, flagged)) {
      for (const auto& pair : taps) {
        const Floats first = load(pair[0] + i) - centre;
        const Floats second = load(pair[1] + i) - centre;
        pull += hn::IfThenElseZero(hn::Max(hn::Abs(first), hn::Abs(second)) <= splat(limit),
                                   first + second);
      }
    }
    // The padding after the row holds stale values. The clamp keeps them within the tables.
    const Floats smoothed = hn::MulAdd(hn::IfThenElseZero(flagged, pull), splat(1.0 / 9.0), centre);
    store(hn::Clamp(smoothed, black, top), out + i);
  }
}

template <class Lookup>
void to_light(const LightModel& model, const float* positions, int count, float* out) {
  const Lookup lookup(model);
  for (int i = 0; i < count; i += kLanes)
    store(Lookup::light(lookup.level(load(positions + i))), out + i);
}

template <Kind ModelKind>
void to_target_light(const MapTables& tables, const ChannelRows& shared_run, int count) {
  const ChannelRows run = shared_run;  // a local copy cannot alias the stores
  const ChannelMixer<ModelKind> mixer(tables.model);
  const Matrix3 matrix = scaled(tables.to_target_rgb, tables.model.nits_per_unit);
  const Rgb rows[3] = {splat(matrix[0]), splat(matrix[1]), splat(matrix[2])};
  const Floats black = splat(tables.tone ? 0.0 : tables.black_nits);
  for (int i = 0; i < count; i += kLanes) {
    const Rgb rgb = mixer.display_rgb(load(run, i));
    store({weighted_sum(rgb, rows[0]) - black, weighted_sum(rgb, rows[1]) - black,
           weighted_sum(rgb, rows[2]) - black},
          run, i);
  }
}

// Finds the table's entry for each of `nits`, and how far it lies towards the next. `nits` may be
// the scratch fractions.
HWY_NOINLINE void look_up(const TableOverLight& table, const float* nits, int count,
                          LookupRows scratch) {
  const Floats per_nit = splat(1.0 / table.top_nits);
  for (int i = 0; i < count; i += kLanes) {
    const Floats share = smaller(larger(load(nits + i) * per_nit, hn::Zero(kFloats)), splat(1.0));
    const Floats step = hn::Sqrt(hn::Sqrt(share)) * splat(TableOverLight::kSteps);
    hn::StoreU(hn::ConvertTo(kInts, step), kInts, scratch.words + i);
    store(step - hn::Floor(step), scratch.fractions + i);
  }
  // Plain loads, in a pass of their own, are faster than the gather instructions.
  table.fetch_words(scratch.words, (count + kLanes - 1) / kLanes * kLanes);
}

// After look_up(): the interpolated value, in the table's units.
HWY_INLINE Floats looked_up_units(const LookupRows& scratch, int i) {
  const Ints word = hn::LoadU(kInts, scratch.words + i);
  const Floats units = hn::ConvertTo(kFloats, hn::And(word, hn::Set(kInts, 0xFFFF)));
  const Floats rise = hn::ConvertTo(kFloats, hn::ShiftRight<16>(word));
  return hn::MulAdd(load(scratch.fractions + i), rise, units);
}

// One gain for all three channels keeps the hue, and taking it from the largest keeps them in
// range.
void roll_off(const TableOverLight& tone, double range_nits, const ChannelRows& shared_run,
              int count, const LookupRows& shared_scratch) {
  const ChannelRows run = shared_run;
  const LookupRows scratch = shared_scratch;
  const Floats least = splat(1e-12);
  for (int i = 0; i < count; i += kLanes)
    store(larger(max_of(load(run, i)), least), scratch.fractions + i);
  look_up(tone, scratch.fractions, count, scratch);
  const Floats per_unit = splat(tone.value_per_unit);
  for (int i = 0; i < count; i += kLanes) {
    const Rgb rgb = load(run, i);
    const Floats root = looked_up_units(scratch, i) * per_unit;
    const Floats gain =
        (root * root) * (root * root) * splat(range_nits) / larger(max_of(rgb), least);
    store({rgb.red * gain, rgb.green * gain, rgb.blue * gain}, run, i);
  }
}

// From light to the nearest level's code, or to one of the two around it where that step is
// dithered. Light beyond the target's range is clipped.
void to_codes(const MapTables& tables, const float* thresholds, float* run, int count,
              const LookupRows& shared_scratch) {
  const LookupRows scratch = shared_scratch;
  look_up(tables.position, run, count, scratch);
  const Floats per_unit = splat(tables.position.value_per_unit);
  const Floats codes_per_step = splat(tables.codes_per_step);
  const Floats skipped_steps = splat(tables.skipped_steps);
  for (int i = 0; i < count; i += kLanes) {
    const Floats position = looked_up_units(scratch, i) * per_unit;
    const Floats threshold =
        hn::IfThenElse(is_flagged(tables.dither, position), load(thresholds + i % 16), splat(0.5));
    const Floats level = hn::Floor(position + threshold);
    const Floats code = hn::Round((level + skipped_steps) * codes_per_step);
    store(hn::IfThenElseZero(level > hn::Zero(kFloats), code), run + i);
  }
}

}  // namespace

MapKernels choose_map_kernels(const LightModel& model) {
  const auto mixing = model.kind == Kind::hlg         ? to_target_light<Kind::hlg>
                      : model.kind == Kind::ictcp_pq  ? to_target_light<Kind::ictcp_pq>
                      : model.kind == Kind::ictcp_hlg ? to_target_light<Kind::ictcp_hlg>
                                                      : to_target_light<Kind::channels>;
  return {.samples = kSampleKernels,
          .to_positions = to_positions,
          .decontour = decontour,
          .to_light = visit_curve(model, []<class Lookup>() { return &to_light<Lookup>; }),
          .to_target_light = mixing,
          .roll_off = roll_off,
          .to_codes = to_codes};
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

MapKernels map_kernels(InstructionSet set, const LightModel& model) {
  return HDRB_FOR_INSTRUCTION_SET(set, choose_map_kernels)(model);
}

}  // namespace hdrb
#endif
