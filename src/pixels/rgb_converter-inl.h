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

// Form::general serves any conversion; the others leave out gains of zero. Only Y′CbCr on
// kSaturatingScale can do without ClampsTop. With neither clamp, the result is not for a curve.
template <RgbConversion::Form Form, bool ClampsTop = true, bool ClampsBlack = true>
class RgbConverter {
 public:
  HWY_INLINE RgbConverter(const RgbConversion& conversion, const RowSamples& samples)
      : samples_(samples),
        luma_mask_(hn::Set(kWords, samples.luma_mask)),
        far_ratio_(splat(samples.far_weight / (1.0F - samples.far_weight))),
        even_share_(splat(samples.odd_is_midway ? 1.0 : 0.0)),
        black_(splat(conversion.black_position)),
        top_(splat(conversion.top_position)),
        luma_{luma_gain(conversion, 0), luma_gain(conversion, 1), luma_gain(conversion, 2)},
        offset_{offset(conversion, 0), offset(conversion, 1), offset(conversion, 2)},
        // Interpolating is one multiply-add each way, because the weights go into the gains.
        even_(chroma_gains(conversion, 1.0F - samples.far_weight)),
        odd_(chroma_gains(conversion,
                          (1.0F - samples.far_weight) * (samples.odd_is_midway ? 0.5F : 1.0F))) {}

  // A vector of pixel pairs, from pair `i` on.
  [[nodiscard]] HWY_INLINE RgbPairs operator()(ptrdiff_t i) const {
    const Words pairs = load_words(samples_.luma + 4 * i);
    constexpr bool kEvenIsLow = std::endian::native == std::endian::little;
    const Words high = hn::ShiftRight<16>(pairs);
    const Floats cb = between_rows(samples_.near.even[0] + i, samples_.far.even[0] + i);
    const Floats cr = between_rows(samples_.near.even[1] + i, samples_.far.even[1] + i);
    const Floats next_cb = between_rows(samples_.near.next[0] + i, samples_.far.next[0] + i);
    const Floats next_cr = between_rows(samples_.near.next[1] + i, samples_.far.next[1] + i);
    return {positions(kEvenIsLow ? pairs : high, cb, cr, even_),
            positions(kEvenIsLow ? high : pairs, hn::MulAdd(cb, even_share_, next_cb),
                      hn::MulAdd(cr, even_share_, next_cr), odd_)};
  }

 private:
  struct ChromaGains {
    Rgb cb;
    Rgb cr;
  };

  static HWY_INLINE Floats luma_gain(const RgbConversion& conversion, int channel) {
    return splat(conversion.gains[channel][0]);
  }

  static HWY_INLINE Floats offset(const RgbConversion& conversion, int channel) {
    // Luma's zero level is a power of two, so this product is exact and black stays black.
    return splat(conversion.black_position -
                 conversion.gains[channel][0] * static_cast<float>(conversion.zero_levels[0]));
  }

  static HWY_INLINE ChromaGains chroma_gains(const RgbConversion& conversion, float weight) {
    const auto& [red, green, blue] = conversion.gains;
    return {{splat(red[1] * weight), splat(green[1] * weight), splat(blue[1] * weight)},
            {splat(red[2] * weight), splat(green[2] * weight), splat(blue[2] * weight)}};
  }

  [[nodiscard]] HWY_INLINE Floats between_rows(const float* near, const float* far) const {
    return hn::MulAdd(load(far), far_ratio_, load(near));
  }

  [[nodiscard]] HWY_INLINE Rgb positions(Words luma, Floats cb, Floats cr,
                                         const ChromaGains& gain) const {
    const Floats y = hn::ConvertTo(kFloats, hn::BitCast(kInts, hn::And(luma, luma_mask_)));
    const Floats grey = hn::MulAdd(y, luma_.red, offset_.red);
    if constexpr (Form == RgbConversion::Form::luma_only) {
      return {clamp(grey), black_, black_};
    } else if constexpr (Form == RgbConversion::Form::ycbcr) {
      return {clamp(hn::MulAdd(cr, gain.cr.red, grey)),
              clamp(hn::MulAdd(cr, gain.cr.green, hn::MulAdd(cb, gain.cb.green, grey))),
              clamp(hn::MulAdd(cb, gain.cb.blue, grey))};
    } else {
      const Floats green = hn::MulAdd(y, luma_.green, offset_.green);
      const Floats blue = hn::MulAdd(y, luma_.blue, offset_.blue);
      return {clamp(hn::MulAdd(cr, gain.cr.red, hn::MulAdd(cb, gain.cb.red, grey))),
              clamp(hn::MulAdd(cr, gain.cr.green, hn::MulAdd(cb, gain.cb.green, green))),
              clamp(hn::MulAdd(cr, gain.cr.blue, hn::MulAdd(cb, gain.cb.blue, blue)))};
    }
  }

  [[nodiscard]] HWY_INLINE Floats clamp(Floats position) const {
    const Floats from_black = ClampsBlack ? larger(position, black_) : position;
    return ClampsTop ? smaller(from_black, top_) : from_black;
  }

  RowSamples samples_;
  Words luma_mask_;
  Floats far_ratio_;
  Floats even_share_;  // of an odd pixel's chroma, beside 1 of the next
  Floats black_;
  Floats top_;
  Rgb luma_;
  Rgb offset_;
  ChromaGains even_;
  ChromaGains odd_;
};

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
