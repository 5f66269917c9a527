// Evaluates a PiecewiseCurve on vectors of positions.
//
// A lookup returns a "level", which rises with the light and may be its square root. Callers take
// maxima on levels, and leave the squaring to a multiply-add that they need anyway.
#if defined(HDRB_CURVE_LOOKUP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_CURVE_LOOKUP_INL_H
#undef HDRB_CURVE_LOOKUP_INL_H
#else
#define HDRB_CURVE_LOOKUP_INL_H
#endif

#include "measure/piecewise_curve.h"
#include "measure/vector_ops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

// Reads a curve of kDenseShape from memory.
class DenseLookup {
 public:
  explicit DenseLookup(const PiecewiseCurve& curve)
      : offsets_(curve.coefficients(0)), slopes_(curve.coefficients(1)) {}

  [[nodiscard]] HWY_INLINE Floats level(Floats position) const {
    const Ints segment =
        hn::And(hn::ShiftRight<kDenseShape.index_shift_bits()>(hn::BitCast(kInts, position)),
                hn::Set(kInts, kDenseShape.segment_count() - 1));
    return hn::MulAdd(hn::GatherIndex(kFloats, slopes_, segment), position,
                      hn::GatherIndex(kFloats, offsets_, segment));
  }
  static HWY_INLINE Floats light(Floats level) { return level; }
  static HWY_INLINE Floats add_light(Floats level, Floats sum) { return sum + level; }

 private:
  const float* offsets_;
  const float* slopes_;
};

#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2

// As many segments as one permute can choose from, and the lowest degree that then holds PQ.
constexpr CurveShape kFastShape = kLanes == 16 ? CurveShape{2, 3, true} : CurveShape{0, 6, true};

// Holds a curve of kFastShape in registers.
class FastLookup {
 public:
  explicit HWY_INLINE FastLookup(const PiecewiseCurve& curve) {
    for (int power = 0; power <= kFastShape.degree; ++power) {
      for (int i = 0; i < kRegisters; ++i) {
        tables_[power][i] = load(curve.coefficients(power) + ptrdiff_t{i} * kLanes);
      }
    }
  }

  [[nodiscard]] HWY_INLINE Floats level(Floats position) const {
    const Ints segment =
        hn::ShiftRight<kFastShape.index_shift_bits()>(hn::BitCast(kInts, position));
    return horner<0>(position, segment);
  }
  static HWY_INLINE Floats light(Floats level) { return level * level; }
  static HWY_INLINE Floats add_light(Floats level, Floats sum) {
    return hn::MulAdd(level, level, sum);
  }

 private:
  static constexpr int kRegisters = kFastShape.segment_count() / kLanes;

  // Highway 1.0 has no two-register look-up, and does not promise to ignore an index's high bits.
  [[nodiscard]] HWY_INLINE Floats coefficient(int power, Ints segment) const {
#if HWY_TARGET == HWY_AVX3
    return Floats{
        _mm512_permutex2var_ps(tables_[power][0].raw, segment.raw, tables_[power][1].raw)};
#else
    return Floats{_mm256_permutevar8x32_ps(tables_[power][0].raw, segment.raw)};
#endif
  }

  template <int Power>
  [[nodiscard]] HWY_INLINE Floats horner(Floats position, Ints segment) const {
    if constexpr (Power == kFastShape.degree) {
      return coefficient(Power, segment);
    } else {
      return hn::MulAdd(horner<Power + 1>(position, segment), position,
                        coefficient(Power, segment));
    }
  }

  Floats tables_[kFastShape.degree + 1][kRegisters];
};

#else

// Four lanes cannot hold a useful table.
constexpr CurveShape kFastShape = kDenseShape;
using FastLookup = DenseLookup;

#endif

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
