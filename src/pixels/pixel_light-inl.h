// From positions to display light.
#if defined(HDRB_PIXEL_LIGHT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_PIXEL_LIGHT_INL_H
#undef HDRB_PIXEL_LIGHT_INL_H
#else
#define HDRB_PIXEL_LIGHT_INL_H
#endif

#include "pixels/curve_lookup-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

// HLG's OOTF: nits for each unit of scene light. It is finite for black too.
class OotfLookup {
 public:
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
  explicit HWY_INLINE OotfLookup(const OotfGain& gain)
      : cubic_{splat(gain.mantissa_cubic[0]), splat(gain.mantissa_cubic[1]),
               splat(gain.mantissa_cubic[2])},
        low_factors_(load(gain.octal_digit_factors[0].data())),
        high_factors_(load(gain.octal_digit_factors[1].data())) {}

  [[nodiscard]] HWY_INLINE Floats operator()(Floats luminance) const {
    const Ints bits = hn::BitCast(kInts, luminance);
    const Floats m =
        hn::OrAnd(splat(1.0), luminance, hn::BitCast(kFloats, hn::Set(kInts, 0x7FFFFF)));
    return hn::MulAdd(hn::MulAdd(m + cubic_[2], m, cubic_[1]), m, cubic_[0]) *
           (pick(low_factors_, hn::ShiftRight<23>(bits)) *
            pick(high_factors_, hn::ShiftRight<26>(bits)));
  }

 private:
  // Highway does not promise to ignore an index's high bits; the instructions do.
  static HWY_INLINE Floats pick(Floats table, Ints index) {
#if HWY_TARGET == HWY_AVX3
    return Floats{_mm512_permutex2var_ps(table.raw, index.raw, table.raw)};
#else
    return Floats{_mm256_permutevar8x32_ps(table.raw, index.raw)};
#endif
  }

  Floats cubic_[3];
  Floats low_factors_;
  Floats high_factors_;
#else
  explicit HWY_INLINE OotfLookup(const OotfGain& gain)
      : exponent_(splat(gain.exponent)), log2_factor_(splat(gain.log2_factor)) {}

  [[nodiscard]] HWY_INLINE Floats operator()(Floats luminance) const {
    // Black has no finite logarithm, but 0 reads as 2^-127 here.
    return fast_exp2(hn::MulAdd(fast_log2(luminance), exponent_, log2_factor_));
  }

 private:
  Floats exponent_;
  Floats log2_factor_;
#endif
};

// In units of LightModel::nits_per_unit.
struct PixelLight {
  Floats luminance;
  Floats max_rgb;
};

// From the light of the three channels, as the curve gives it, to display light.
template <LightModel::Kind Kind>
class ChannelMixer {
 public:
  explicit HWY_INLINE ChannelMixer(const LightModel& model)
      : ootf_gain_(model.ootf),
        weights_(splat(model.luminance_weights)),
        lms_to_rgb_{splat(model.lms_to_rgb[0]), splat(model.lms_to_rgb[1]),
                    splat(model.lms_to_rgb[2])} {}

  [[nodiscard]] HWY_INLINE Floats luminance(const Rgb& light) const {
    return weighted_sum(light, weights_);
  }

  // Display light, or HLG's scene light.
  [[nodiscard]] HWY_INLINE Rgb linear_rgb(const Rgb& channels) const {
    if constexpr (!is_ictcp(Kind)) return channels;
    const Floats zero = hn::Zero(kFloats);
    return {larger(weighted_sum(channels, lms_to_rgb_[0]), zero),
            larger(weighted_sum(channels, lms_to_rgb_[1]), zero),
            larger(weighted_sum(channels, lms_to_rgb_[2]), zero)};
  }

  [[nodiscard]] HWY_INLINE Rgb display_rgb(const Rgb& channels) const {
    const Rgb light = linear_rgb(channels);
    if constexpr (!has_ootf(Kind)) return light;
    const Floats gain = ootf_gain_(luminance(light));
    return {light.red * gain, light.green * gain, light.blue * gain};
  }

  [[nodiscard]] HWY_INLINE PixelLight pixel(const Rgb& channels) const {
    PixelLight pixel{channels.red, channels.red};
    if constexpr (!is_luma(Kind)) {
      const Rgb light = linear_rgb(channels);
      pixel = {luminance(light), max_of(light)};
    }
    if constexpr (has_ootf(Kind)) {
      const Floats gain = ootf_gain_(pixel.luminance);
      pixel = {pixel.luminance * gain, pixel.max_rgb * gain};
    }
    return pixel;
  }

 private:
  OotfLookup ootf_gain_;
  Rgb weights_;
  Rgb lms_to_rgb_[3];
};

// The curve and the mixer together.
template <LightModel::Kind Kind, class Lookup>
class LightConverter {
 public:
  explicit HWY_INLINE LightConverter(const LightModel& model) : lookup_(model), mixer_(model) {}

  [[nodiscard]] HWY_INLINE Rgb display_rgb(const Rgb& positions) const {
    return mixer_.display_rgb(channels(positions));
  }
  [[nodiscard]] HWY_INLINE PixelLight operator()(const Rgb& positions) const {
    return mixer_.pixel(channels(positions));
  }
  [[nodiscard]] HWY_INLINE Floats luminance(const Rgb& light) const {
    return mixer_.luminance(light);
  }

 private:
  [[nodiscard]] HWY_INLINE Rgb channels(const Rgb& positions) const {
    const Floats first = Lookup::light(lookup_.level(positions.red));
    if constexpr (is_luma(Kind)) return {first, first, first};
    return {first, Lookup::light(lookup_.level(positions.green)),
            Lookup::light(lookup_.level(positions.blue))};
  }

  Lookup lookup_;
  ChannelMixer<Kind> mixer_;
};

// Calls visit<Kind, Lookup>() with the arguments of the model's LightConverter. Each pair costs
// compile time, so this serves only Method::full with the default black floor.
template <class Visit>
auto visit_light_model(const LightModel& model, Visit visit) {
  using Curve = LightModel::Curve;
  using Kind = LightModel::Kind;
  model.check_has_converter();
  switch (model.curve) {
    case Curve::registers: return visit.template operator()<Kind::channels, RegisterLookup>();
    case Curve::pq: return visit.template operator()<Kind::channels, PqLookup>();
    case Curve::bt1886: return visit.template operator()<Kind::channels, Bt1886Lookup>();
    case Curve::precise_pq: return visit.template operator()<Kind::ictcp_pq, PrecisePqLookup>();
    case Curve::hlg: return visit.template operator()<Kind::hlg, HlgFormulaLookup>();
    case Curve::precise_hlg: return visit.template operator()<Kind::ictcp_hlg, PreciseHlgLookup>();
    default: return visit.template operator()<Kind::channels, DenseLookup>();
  }
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
