// SignalCurve on vectors of levels.
#if defined(HDRB_SIGNAL_LOOKUP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_SIGNAL_LOOKUP_INL_H
#undef HDRB_SIGNAL_LOOKUP_INL_H
#else
#define HDRB_SIGNAL_LOOKUP_INL_H
#endif

#include <array>
#include <cmath>
#include <numbers>

#include "convert/signal_curve.h"
#include "pixels/vector_ops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

// coefficients[0] + coefficients[1] · x + …
template <size_t Count, size_t Power = 0>
HWY_INLINE Floats polynomial(const std::array<float, Count>& coefficients, Floats x) {
  if constexpr (Power + 1 == Count) {
    return splat(coefficients[Power]);
  } else {
    return hn::MulAdd(polynomial<Count, Power + 1>(coefficients, x), x, splat(coefficients[Power]));
  }
}

// Light outside the signal's range is clipped. PQ's peak itself would begin a 33rd octave.
HWY_INLINE Floats level_of(Floats light, double peak_level) {
  return smaller(larger(light, hn::Zero(kFloats)) + splat(kLowestLevel),
                 splat(peak_level * (1.0 - 1e-7)));
}

#if HWY_TARGET == HWY_AVX3

template <Transfer Target>
class SignalLookup {
 public:
  explicit HWY_INLINE SignalLookup(const SignalCurve& curve) {
    for (int power = 0; power <= kDegree; ++power) {
      tables_[power][0] = load(curve.by_octave[power].data());
      tables_[power][1] = load(curve.by_octave[power].data() + kLanes);
    }
  }

  [[nodiscard]] HWY_INLINE Floats operator()(Floats light) const {
    const Floats level = level_of(light, kIsPq ? kPqPeakLevel : kHlgPeakLevel);
    return horner<0>(level, hn::ShiftRight<23>(hn::BitCast(kInts, level)));
  }

 private:
  static constexpr bool kIsPq = Target == Transfer::pq;
  static constexpr int kDegree =
      kIsPq ? SignalCurve::kPqOctaveDegree : SignalCurve::kHlgOctaveDegree;

  template <int Power>
  [[nodiscard]] HWY_INLINE Floats horner(Floats level, Ints octave) const {
    // Highway 1.0 has no two-register look-up.
    const Floats coefficient{
        _mm512_permutex2var_ps(tables_[Power][0].raw, octave.raw, tables_[Power][1].raw)};
    if constexpr (Power == kDegree) {
      return coefficient;
    } else {
      return hn::MulAdd(horner<Power + 1>(level, octave), level, coefficient);
    }
  }

  Floats tables_[kDegree + 1][2];
};

#else

template <Transfer Target>
class SignalLookup {
 public:
  explicit HWY_INLINE SignalLookup(const SignalCurve& curve) : by_log_(curve.by_log) {}

  [[nodiscard]] HWY_INLINE Floats operator()(Floats light) const {
    if constexpr (Target == Transfer::pq) {
      return polynomial(by_log_, fast_log2(level_of(light, kPqPeakLevel)));
    } else {
      // BT.2100 Table 5, where x is 12·E. Scene light is never negative.
      const Floats x = smaller(light * splat(1.0 / kHlgKneeLevel), splat(12.0));
      const Floats above =
          hn::MulAdd(fast_log2(x - splat(kHlgB)), splat(kHlgA * std::numbers::ln2), splat(kHlgC));
      return hn::IfThenElse(x > splat(1.0), above, hn::Sqrt(x) * splat(kHlgKneeSignal));
    }
  }

 private:
  decltype(SignalCurve::by_log) by_log_;
};

#endif

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
