// Vector types and small operations, compiled once for each target.
#if defined(HDRB_VECTOR_OPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_VECTOR_OPS_INL_H
#undef HDRB_VECTOR_OPS_INL_H
#else
#define HDRB_VECTOR_OPS_INL_H
#endif

#include <hwy/highway.h>

#include <array>

#include "colour/linear_algebra.h"
#include "pixels/float_row.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> kFloats;
constexpr hn::ScalableTag<int32_t> kInts;
constexpr hn::ScalableTag<uint32_t> kWords;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloats));
static_assert(kLanes <= kMaxLanes);
// A float lane adds up this many values before its sum moves to a double. A larger sum would lose
// dark pixels.
constexpr int kFloatSumPx = 256 * kLanes;

using Floats = hn::Vec<hn::ScalableTag<float>>;
using Ints = hn::Vec<hn::ScalableTag<int32_t>>;
using Words = hn::Vec<hn::ScalableTag<uint32_t>>;

HWY_INLINE Floats splat(double value) { return hn::Set(kFloats, static_cast<float>(value)); }
HWY_INLINE Floats load(const float* from) { return hn::LoadU(kFloats, from); }
HWY_INLINE void store(Floats value, float* to) { hn::StoreU(value, kFloats, to); }
HWY_INLINE float lane_sum(Floats v) { return hn::GetLane(hn::SumOfLanes(kFloats, v)); }
HWY_INLINE float lane_max(Floats v) { return hn::GetLane(hn::MaxOfLanes(kFloats, v)); }
HWY_INLINE float lane_min(Floats v) { return hn::GetLane(hn::MinOfLanes(kFloats, v)); }

// Within a few units in the last place, for a normal denominator.
HWY_INLINE Floats quotient(Floats numerator, Floats denominator) {
#if HWY_TARGET == HWY_NEON
  // The divider of Arm's server cores is slow. Each Newton step doubles the estimate's 8 bits.
  float32x4_t reciprocal = vrecpeq_f32(denominator.raw);
  reciprocal *= vrecpsq_f32(denominator.raw, reciprocal);
  reciprocal *= vrecpsq_f32(denominator.raw, reciprocal);
  return numerator * Floats{reciprocal};
#else
  return numerator / denominator;
#endif
}

// For floats of which at least one is not negative, whose bits then order as integers do. Integer
// comparisons run on more ports, and leave the multipliers free.
HWY_INLINE Floats larger(Floats a, Floats b) {
  return hn::BitCast(kFloats, hn::Max(hn::BitCast(kInts, a), hn::BitCast(kInts, b)));
}
HWY_INLINE Floats smaller(Floats a, Floats b) {
  return hn::BitCast(kFloats, hn::Min(hn::BitCast(kInts, a), hn::BitCast(kInts, b)));
}

struct Rgb {
  Floats red;
  Floats green;
  Floats blue;
};

HWY_INLINE Rgb splat(const Vector3& v) { return {splat(v[0]), splat(v[1]), splat(v[2])}; }
HWY_INLINE Rgb load(const ChannelRows& rows, ptrdiff_t i) {
  return {load(rows[0] + i), load(rows[1] + i), load(rows[2] + i)};
}
HWY_INLINE void store(const Rgb& rgb, const ChannelRows& rows, ptrdiff_t i) {
  store(rgb.red, rows[0] + i);
  store(rgb.green, rows[1] + i);
  store(rgb.blue, rows[2] + i);
}
HWY_INLINE Rgb squared(const Rgb& rgb) {
  return {rgb.red * rgb.red, rgb.green * rgb.green, rgb.blue * rgb.blue};
}
HWY_INLINE Floats max_of(const Rgb& rgb) { return larger(larger(rgb.red, rgb.green), rgb.blue); }
HWY_INLINE Floats weighted_sum(const Rgb& rgb, const Rgb& weights) {
  return hn::MulAdd(rgb.red, weights.red,
                    hn::MulAdd(rgb.green, weights.green, rgb.blue * weights.blue));
}

// coefficients[0] + coefficients[1] · x + … + x^Count
template <size_t Count, size_t Power = 0>
HWY_INLINE Floats monic_polynomial(const std::array<float, Count>& coefficients, Floats x) {
  if constexpr (Power + 1 == Count) {
    return x + splat(coefficients[Power]);
  } else {
    return hn::MulAdd(monic_polynomial<Count, Power + 1>(coefficients, x), x,
                      splat(coefficients[Power]));
  }
}

HWY_INLINE Floats keep_first(int count, Floats v) {
  return hn::IfThenElseZero(hn::FirstN(kFloats, static_cast<size_t>(count)), v);
}

// log2 of a positive normal number, within 2e-5.
HWY_INLINE Floats fast_log2(Floats x) {
  // Splitting at √½ leaves a mantissa around 1, where the polynomial is short and log2(1) is 0.
  const Ints bits = hn::BitCast(kInts, x);
  const Ints exponent = hn::ShiftRight<23>(bits - hn::Set(kInts, 0x3F3504F3));
  const Floats m = hn::BitCast(kFloats, bits - hn::ShiftLeft<23>(exponent)) - splat(1.0);
  Floats p = hn::MulAdd(splat(0.25266205), m, splat(-0.39457931));
  p = hn::MulAdd(p, m, splat(0.48668675));
  p = hn::MulAdd(p, m, splat(-0.72024156));
  p = hn::MulAdd(p, m, splat(1.44257798));
  return hn::MulAdd(p, m, hn::ConvertTo(kFloats, exponent));
}

// 2^x for |x| < 126, within 3e-6 of its value.
HWY_INLINE Floats fast_exp2(Floats x) {
  // Adding 1.5 · 2^23 rounds x to an integer and leaves that integer in the low bits.
  const Floats rounder = splat(12582912.0);
  const Floats rounded = x + rounder;
  const Floats f = x - (rounded - rounder);
  Floats p = hn::MulAdd(splat(0.00958287), f, splat(0.05590648));
  p = hn::MulAdd(p, f, splat(0.24024099));
  p = hn::MulAdd(p, f, splat(0.69312419));
  p = hn::MulAdd(p, f, splat(1.0));
  return hn::BitCast(kFloats,
                     hn::BitCast(kInts, p) + hn::ShiftLeft<23>(hn::BitCast(kInts, rounded)));
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
