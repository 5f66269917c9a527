// From a row's samples to clamped R′, G′, B′ (or L′, M′, S′) positions.
#if defined(HDRB_RGB_CONVERTER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_RGB_CONVERTER_INL_H
#undef HDRB_RGB_CONVERTER_INL_H
#else
#define HDRB_RGB_CONVERTER_INL_H
#endif

#include "pixels/strip_reader-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

struct RgbPairs {
  Rgb even;
  Rgb odd;
};

// Form::general serves any conversion; the others leave out gains of zero.
template <RgbConversion::Form Form>
class RgbConverter {
 public:
  HWY_INLINE RgbConverter(const RgbConversion& conversion, const RowSamples& samples)
      : samples_(samples),
        luma_mask_(hn::Set(kWords, samples.luma_mask)),
        far_ratio_(splat(samples.far_weight / (1.0F - samples.far_weight))),
        next_weight_(splat(samples.next_weight)),
        black_(splat(conversion.black_position)),
        top_(splat(conversion.top_position)),
        red_(gains(conversion, 0)),
        green_(gains(conversion, 1)),
        blue_(gains(conversion, 2)) {}

  // A vector of pixel pairs, from pair `i` on.
  [[nodiscard]] HWY_INLINE RgbPairs operator()(ptrdiff_t i) const {
    const Words pairs = load_words(samples_.luma + 4 * i);
    constexpr bool kEvenIsLow = std::endian::native == std::endian::little;
    const Words high = hn::ShiftRight<16>(pairs);
    const Floats cb = between_rows(samples_.near.even[0] + i, samples_.far.even[0] + i);
    const Floats cr = between_rows(samples_.near.even[1] + i, samples_.far.even[1] + i);
    const Floats next_cb = between_rows(samples_.near.next[0] + i, samples_.far.next[0] + i);
    const Floats next_cr = between_rows(samples_.near.next[1] + i, samples_.far.next[1] + i);
    return {positions(kEvenIsLow ? pairs : high, cb, cr),
            positions(kEvenIsLow ? high : pairs, interpolate(cb, next_cb, next_weight_),
                      interpolate(cr, next_cr, next_weight_))};
  }

 private:
  struct Gains {
    Floats offset;
    Floats luma;
    Floats cb;
    Floats cr;
  };

  [[nodiscard]] HWY_INLINE Gains gains(const RgbConversion& conversion, int channel) const {
    const std::array<float, 3>& plain = conversion.gains[channel];
    // Luma's zero level is a power of two, so this product is exact and black stays black.
    const float offset =
        conversion.black_position - plain[0] * static_cast<float>(conversion.zero_levels[0]);
    // Interpolating down is one multiply-add, because the near row's weight goes into the gains.
    const float near_weight = 1.0F - samples_.far_weight;
    return {splat(offset), splat(plain[0]), splat(plain[1] * near_weight),
            splat(plain[2] * near_weight)};
  }

  [[nodiscard]] HWY_INLINE Floats between_rows(const float* near, const float* far) const {
    return hn::MulAdd(load(far), far_ratio_, load(near));
  }

  [[nodiscard]] HWY_INLINE Rgb positions(Words luma, Floats cb, Floats cr) const {
    const Floats y = hn::ConvertTo(kFloats, hn::BitCast(kInts, hn::And(luma, luma_mask_)));
    const Floats grey = hn::MulAdd(y, red_.luma, red_.offset);
    if constexpr (Form == RgbConversion::Form::luma_only) return {clamp(grey), black_, black_};
    if constexpr (Form == RgbConversion::Form::ycbcr) {
      return {clamp(hn::MulAdd(cr, red_.cr, grey)),
              clamp(hn::MulAdd(cr, green_.cr, hn::MulAdd(cb, green_.cb, grey))),
              clamp(hn::MulAdd(cb, blue_.cb, grey))};
    }
    return {position(red_, y, cb, cr), position(green_, y, cb, cr), position(blue_, y, cb, cr)};
  }

  [[nodiscard]] HWY_INLINE Floats position(const Gains& gain, Floats y, Floats cb,
                                           Floats cr) const {
    return clamp(
        hn::MulAdd(cr, gain.cr, hn::MulAdd(cb, gain.cb, hn::MulAdd(y, gain.luma, gain.offset))));
  }
  [[nodiscard]] HWY_INLINE Floats clamp(Floats position) const {
    return smaller(larger(position, black_), top_);
  }

  RowSamples samples_;
  Words luma_mask_;
  Floats far_ratio_;
  Floats next_weight_;
  Floats black_;
  Floats top_;
  Gains red_;
  Gains green_;
  Gains blue_;
};

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
