// Each form of a transfer curve, on vectors of positions.
//
// A lookup returns a "level": the light, or for most curves its square root, which is far smoother.
// Its light() and root() give either from the level.
#if defined(HDRB_CURVE_LOOKUP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_CURVE_LOOKUP_INL_H
#undef HDRB_CURVE_LOOKUP_INL_H
#else
#define HDRB_CURVE_LOOKUP_INL_H
#endif

#include "colour/transfer.h"
#include "pixels/curve_formulas.h"
#include "pixels/light_model.h"
#include "pixels/vector_ops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

struct LevelIsRoot {
  static HWY_INLINE Floats light(Floats level) { return level * level; }
  static HWY_INLINE Floats root(Floats level) { return level; }
};

// The divider works beside the multipliers, so one division costs less than more terms would.
template <const RatioFormula& Formula>
struct RatioLookup : LevelIsRoot {
  explicit RatioLookup(const LightModel& /*model*/) {}

  static HWY_INLINE Floats level(Floats x) {
    const Floats line = x + splat(Formula.offset);
    const Floats ratio =
        quotient(monic_polynomial(Formula.numerator, x), monic_polynomial(Formula.denominator, x));
    const Floats gain = Formula.subtracts ? line - ratio : line + ratio;
    if constexpr (Formula.lift == 0.0F) return gain * x;
    return hn::MulAdd(gain, x, smaller(x, splat(Formula.lift)));
  }
};

using PqLookup = RatioLookup<kPqFormula>;
using Bt1886Lookup = RatioLookup<kBt1886Formula>;

struct PrecisePqLookup : LevelIsRoot {
  explicit PrecisePqLookup(const LightModel& /*model*/) {}

  static HWY_INLINE Floats level(Floats x) {
    return monic_polynomial(PrecisePqFormula::kNumerator, x) * x /
           monic_polynomial(PrecisePqFormula::kDenominator, x);
  }
};

struct HlgFormulaLookup : LevelIsRoot {
  explicit HlgFormulaLookup(const LightModel& /*model*/) {}

  static HWY_INLINE Floats level(Floats x) {
    const Floats u = larger(x - splat(kHlgKneeSignal * HlgFormula::kScale), hn::Zero(kFloats));
    const Floats u2 = u * u;
    return hn::MulAdd(hn::MulAdd(u2 + splat(HlgFormula::kC3), u, splat(HlgFormula::kC2)), u2, x);
  }
};

struct PreciseHlgLookup : LevelIsRoot {
  explicit PreciseHlgLookup(const LightModel& /*model*/) {}

  static HWY_INLINE Floats level(Floats x) {
    const Floats u =
        larger(x - splat(kHlgKneeSignal * PreciseHlgFormula::kScale), hn::Zero(kFloats));
    return hn::MulAdd(monic_polynomial(PreciseHlgFormula::kPolynomial, u), u * u, x);
  }
};

// Reads a curve of kDenseShape from memory.
class DenseLookup {
 public:
  explicit DenseLookup(const LightModel& model) : DenseLookup(model.dense_curve) {}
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
  static HWY_INLINE Floats root(Floats level) { return hn::Sqrt(larger(level, hn::Zero(kFloats))); }

 private:
  const float* offsets_;
  const float* slopes_;
};

#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2

// As many segments as one permute can choose from. 32 cubics hold PQ; 8 hold only SDR.
constexpr CurveShape kRegisterShape = register_curve_shape(kLanes);

// Holds a curve of kRegisterShape in registers.
class RegisterLookup : public LevelIsRoot {
 public:
  explicit HWY_INLINE RegisterLookup(const LightModel& model) {
    const PiecewiseCurve& curve = model.register_curve.value();
    for (int power = 0; power <= kRegisterShape.degree; ++power) {
      for (int i = 0; i < kRegisters; ++i) {
        tables_[power][i] = load(curve.coefficients(power) + ptrdiff_t{i} * kLanes);
      }
    }
  }

  [[nodiscard]] HWY_INLINE Floats level(Floats position) const {
    const Ints segment =
        hn::ShiftRight<kRegisterShape.index_shift_bits()>(hn::BitCast(kInts, position));
    return horner<0>(position, segment);
  }

 private:
  static constexpr int kRegisters = kRegisterShape.segment_count() / kLanes;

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
    if constexpr (Power == kRegisterShape.degree) {
      return coefficient(Power, segment);
    } else {
      return hn::MulAdd(horner<Power + 1>(position, segment), position,
                        coefficient(Power, segment));
    }
  }

  Floats tables_[kRegisterShape.degree + 1][kRegisters];
};

#else

// Four lanes cannot hold a useful table.
using RegisterLookup = DenseLookup;

#endif

// Calls visit<Lookup>() with the lookup of the model's curve.
template <class Visit>
auto visit_curve(const LightModel& model, Visit visit) {
  using Curve = LightModel::Curve;
  switch (model.curve) {
    case Curve::registers: return visit.template operator()<RegisterLookup>();
    case Curve::pq: return visit.template operator()<PqLookup>();
    case Curve::bt1886: return visit.template operator()<Bt1886Lookup>();
    case Curve::precise_pq: return visit.template operator()<PrecisePqLookup>();
    case Curve::hlg: return visit.template operator()<HlgFormulaLookup>();
    case Curve::precise_hlg: return visit.template operator()<PreciseHlgLookup>();
    default: return visit.template operator()<DenseLookup>();
  }
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
