// From positions to display light.
#if defined(HDRB_PIXEL_LIGHT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_PIXEL_LIGHT_INL_H
#undef HDRB_PIXEL_LIGHT_INL_H
#else
#define HDRB_PIXEL_LIGHT_INL_H
#endif

#include "measure/curve_lookup-inl.h"
#include "measure/light_model.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

struct Rgb {
  Floats red;
  Floats green;
  Floats blue;
};

HWY_INLINE Floats max_of(const Rgb& rgb) { return hn::Max(hn::Max(rgb.red, rgb.green), rgb.blue); }

HWY_INLINE Floats weighted_sum(const Rgb& rgb, const Rgb& weights) {
  return hn::MulAdd(rgb.red, weights.red,
                    hn::MulAdd(rgb.green, weights.green, rgb.blue * weights.blue));
}

HWY_INLINE Rgb splat(const Vector3& v) { return {splat(v[0]), splat(v[1]), splat(v[2])}; }

struct PixelLight {
  Floats luminance_nits;
  Floats max_rgb_nits;
};

template <LightModel::Kind Kind, class Lookup>
class LightOfPixels {
 public:
  HWY_INLINE LightOfPixels(const LightModel& model, const PiecewiseCurve& curve)
      : lookup_(curve),
        weights_(splat(model.luminance_weights)),
        lms_to_rgb_{splat(model.lms_to_rgb[0]), splat(model.lms_to_rgb[1]),
                    splat(model.lms_to_rgb[2])},
        gain_exponent_(splat(model.hlg_gamma - 1.0)),
        log2_peak_(splat(std::log2(model.hlg_peak_nits))) {}

  [[nodiscard]] HWY_INLINE Rgb levels(const Rgb& positions) const {
    return {lookup_.level(positions.red), lookup_.level(positions.green),
            lookup_.level(positions.blue)};
  }

  [[nodiscard]] HWY_INLINE Floats luminance(const Rgb& light) const {
    return weighted_sum(light, weights_);
  }

  // Linear RGB: nits, or HLG's scene light.
  [[nodiscard]] HWY_INLINE Rgb linear(const Rgb& levels) const {
    const Rgb light{Lookup::light(levels.red), Lookup::light(levels.green),
                    Lookup::light(levels.blue)};
    if constexpr (Kind == LightModel::Kind::ictcp_pq || Kind == LightModel::Kind::ictcp_hlg) {
      const Floats zero = hn::Zero(kFloats);
      return {hn::Max(weighted_sum(light, lms_to_rgb_[0]), zero),
              hn::Max(weighted_sum(light, lms_to_rgb_[1]), zero),
              hn::Max(weighted_sum(light, lms_to_rgb_[2]), zero)};
    } else {
      return light;
    }
  }

  // HLG's OOTF: nits for each unit of scene light.
  [[nodiscard]] HWY_INLINE Floats ootf_gain(Floats scene_luminance) const {
    // Black has no finite logarithm, but 0 reads as 2^-127 here: the gain stays finite and normal.
    return fast_exp2(hn::MulAdd(fast_log2(scene_luminance), gain_exponent_, log2_peak_));
  }

  [[nodiscard]] HWY_INLINE PixelLight operator()(const Rgb& positions) const {
    if constexpr (Kind == LightModel::Kind::luma) {
      const Floats nits = Lookup::light(lookup_.level(positions.red));
      return {nits, nits};
    } else {
      const Rgb light = linear(levels(positions));
      const Floats y = luminance(light);
      if constexpr (Kind == LightModel::Kind::hlg || Kind == LightModel::Kind::ictcp_hlg) {
        const Floats gain = ootf_gain(y);
        return {y * gain, max_of(light) * gain};
      } else {
        return {y, max_of(light)};
      }
    }
  }

 private:
  Lookup lookup_;
  Rgb weights_;
  Rgb lms_to_rgb_[3];
  Floats gain_exponent_;
  Floats log2_peak_;
};

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
