// SignalCurve on vectors of levels, none of which may be under kLowestLevel.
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

// PQ's peak itself would begin a 33rd octave.
template <Transfer Target>
HWY_INLINE Floats clipped_to_peak(Floats level) {
  return smaller(level,
                 splat(Target == Transfer::pq ? kPqPeakLevel * (1.0 - 1e-7) : kHlgPeakLevel));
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

  [[nodiscard]] HWY_INLINE Floats operator()(Floats any_level) const {
    const Floats level = clipped_to_peak<Target>(any_level);
    return horner<0>(level, hn::ShiftRight<23>(hn::BitCast(kInts, level)));
  }

 private:
  static constexpr int kDegree =
      Target == Transfer::pq ? SignalCurve::kPqOctaveDegree : SignalCurve::kHlgOctaveDegree;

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

// log2(x) within 0.001, plus kExponentBias, less the constant term of the mantissa's polynomial.
class ShiftedLog {
 public:
  explicit HWY_INLINE ShiftedLog(const SignalCurve& curve)
      : terms_{splat(curve.log2_of_mantissa[1]), splat(curve.log2_of_mantissa[2]),
               splat(curve.log2_of_mantissa[3])} {}

  [[nodiscard]] HWY_INLINE Floats operator()(Floats x) const {
    const Floats exponent = hn::ConvertTo(kFloats, hn::ShiftRight<23>(hn::BitCast(kInts, x)));
    const Floats m = hn::OrAnd(splat(1.0), x, hn::BitCast(kFloats, hn::Set(kInts, 0x7FFFFF)));
    return hn::MulAdd(hn::MulAdd(hn::MulAdd(terms_[2], m, terms_[1]), m, terms_[0]), m, exponent);
  }

 private:
  Floats terms_[3];
};

template <Transfer Target>
class SignalLookup;

// BT.2100 Table 5, where 12·E is the level over the knee's.
template <>
class SignalLookup<Transfer::hlg> {
 public:
  explicit HWY_INLINE SignalLookup(const SignalCurve& curve)
      : log_(curve),
        offset_(splat(kHlgC + kPerOctave * (static_cast<double>(curve.log2_of_mantissa[0]) -
                                            kExponentBias - std::log2(kHlgKneeLevel)))) {}

  [[nodiscard]] HWY_INLINE Floats operator()(Floats any_level) const {
    const Floats level = clipped_to_peak<Transfer::hlg>(any_level);
    const Floats below = hn::MulSub(hn::Sqrt(level), splat(root_gain()),
                                    splat(root_gain() * std::sqrt(kLowestLevel)));
    const Floats above =
        hn::MulAdd(log_(level - splat(kHlgB * kHlgKneeLevel)), splat(kPerOctave), offset_);
    return hn::IfThenElse(level > splat(kHlgKneeLevel), above, below);
  }

 private:
  static constexpr double kPerOctave = kHlgA * std::numbers::ln2;
  static HWY_INLINE double root_gain() { return kHlgKneeSignal / std::sqrt(kHlgKneeLevel); }

  ShiftedLog log_;
  Floats offset_;
};

#if HWY_TARGET == HWY_AVX2

template <>
class SignalLookup<Transfer::pq> {
 public:
  explicit HWY_INLINE SignalLookup(const SignalCurve& curve)
      : log_(curve),
        tables_{load(curve.by_four_octaves[0].data()), load(curve.by_four_octaves[1].data()),
                load(curve.by_four_octaves[2].data())} {}

  [[nodiscard]] HWY_INLINE Floats operator()(Floats any_level) const {
    const Floats level = clipped_to_peak<Transfer::pq>(any_level);
    const Ints segment = hn::ShiftRight<25>(hn::BitCast(kInts, level));
    const Floats log = log_(level);
    return hn::MulAdd(hn::MulAdd(pick(2, segment), log, pick(1, segment)), log, pick(0, segment));
  }

 private:
  // Highway does not promise to ignore an index's high bits; the instruction does.
  [[nodiscard]] HWY_INLINE Floats pick(int power, Ints segment) const {
    return Floats{_mm256_permutevar8x32_ps(tables_[power].raw, segment.raw)};
  }

  ShiftedLog log_;
  Floats tables_[3];
};

#else

template <>
class SignalLookup<Transfer::pq> {
 public:
  explicit HWY_INLINE SignalLookup(const SignalCurve& curve) : by_log_(curve.by_log) {}

  [[nodiscard]] HWY_INLINE Floats operator()(Floats any_level) const {
    return polynomial(by_log_, fast_log2(clipped_to_peak<Transfer::pq>(any_level)));
  }

 private:
  decltype(SignalCurve::by_log) by_log_;
};

#endif

#endif

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
