#include "measure/flash_kernel.h"

#include "pixels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/flash_kernel.cpp"
#include <hwy/foreach_target.h>

#include "pixels/vector_ops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

using CellMask = hn::Mask<hn::ScalableTag<float>>;
using StampMask = hn::Mask<hn::ScalableTag<int32_t>>;
constexpr hn::Rebind<Stamp, hn::ScalableTag<int32_t>> kStamps;
constexpr int kUvSteps = 0x7FFF;

HWY_INLINE Ints load_stamps(const Stamp* from) {
  return hn::PromoteTo(kInts, hn::LoadU(kStamps, from));
}

// Returns how many cells it stamped.
HWY_INLINE int stamp_where(StampMask cells, Stamp now, Stamp* stamps) {
  if (hn::AllFalse(kInts, cells)) return 0;
  const Ints stamped = hn::IfThenElse(cells, hn::Set(kInts, now), load_stamps(stamps));
  hn::StoreU(hn::DemoteTo(kStamps, stamped), kStamps, stamps);
  return static_cast<int>(hn::CountTrue(kInts, cells));
}

HWY_INLINE Rgb cell_means(const CellRow& cells, int i) {
  const Floats weight = load(cells.column_weights + i) * hn::Set(kFloats, cells.row_weight);
  return {load(cells.sums[0] + i) * weight, load(cells.sums[1] + i) * weight,
          load(cells.sums[2] + i) * weight};
}

// BT.1702: 20 cd/m² where the darker state is under 160. From there up only HDR counts, at a
// Michelson contrast of over 1/17.
HWY_INLINE CellMask is_change(Floats darker, Floats brighter, Floats bright_ratio) {
  const CellMask is_dim = hn::Lt(darker, splat(160.0));
  return hn::Or(hn::And(is_dim, hn::Ge(brighter - darker, splat(20.0))),
                hn::AndNot(is_dim, hn::Gt(brighter, darker * bright_ratio)));
}

ChangeCounts find_luminance_changes(const FlashColours& colours, const CellRow& shared_cells,
                                    const LuminanceRow& shared_state, Stamp now,
                                    bool begins_second) {
  // Local copies cannot alias the stores below.
  const CellRow cells = shared_cells;
  const LuminanceRow state = shared_state;
  const Rgb weights = splat(colours.luminance);
  const Floats ratio = splat(colours.is_hdr ? 9.0 / 8.0 : kNoBrightest);
  const Floats no_darkest = splat(kNoDarkest);
  const Floats no_brightest = splat(kNoBrightest);
  ChangeCounts counts{};
  for (int i = 0; i < cells.count; i += kLanes) {
    const Floats nits = hn::Max(weighted_sum(cell_means(cells, i), weights), hn::Zero(kFloats));
    Floats darkest = load(state.darkest + i);
    Floats brightest = load(state.brightest + i);
    Floats second_darkest = load(state.second_darkest + i);
    Floats second_brightest = load(state.second_brightest + i);
    if (begins_second) {
      // A cell that moved enough for a change in the last second has extremes from within it. The
      // others now take that second's too, so nothing older has any effect.
      const CellMask moved = is_change(second_darkest, second_brightest, ratio);
      darkest = hn::IfThenElse(moved, darkest, second_darkest);
      brightest = hn::IfThenElse(moved, brightest, second_brightest);
      second_darkest = second_brightest = nits;
    }
    store(hn::Min(second_darkest, nits), state.second_darkest + i);
    store(hn::Max(second_brightest, nits), state.second_brightest + i);

    darkest = hn::Min(darkest, nits);
    brightest = hn::Max(brightest, nits);
    const CellMask up = hn::And(hn::Gt(darkest, no_darkest), is_change(darkest, nits, ratio));
    const CellMask down =
        hn::And(hn::Lt(brightest, no_brightest), is_change(nits, brightest, ratio));
    store(hn::IfThenElse(up, no_darkest, hn::IfThenElse(down, nits, darkest)), state.darkest + i);
    store(hn::IfThenElse(down, no_brightest, hn::IfThenElse(up, nits, brightest)),
          state.brightest + i);
    counts[0] += stamp_where(hn::RebindMask(kInts, up), now, state.last_change[0] + i);
    counts[1] += stamp_where(hn::RebindMask(kInts, down), now, state.last_change[1] + i);
  }
  return counts;
}

HWY_INLINE Ints uv_steps(CellMask is_black, Floats steps, double white) {
  const Floats bounded = hn::Min(hn::Max(steps, hn::Zero(kFloats)), splat(kUvSteps));
  return hn::NearestInt(hn::IfThenElse(is_black, splat(white * kUvSteps), bounded));
}

bool to_chromaticities(const FlashColours& colours, const CellRow& shared_cells,
                       Chromaticity* out) {
  constexpr double kWhiteU = 0.1978;
  constexpr double kWhiteV = 0.4683;
  // Under a grey of 0.005 cd/m², a cell's colour is noise, and it is taken as white.
  const Floats black = splat(0.005 * 9.0 / kWhiteV);
  const CellRow cells = shared_cells;
  const Rgb to_red = splat(colours.red);
  const Rgb to_sum = splat(colours.rgb_sum);
  const Rgb to_u = splat(colours.u_numerator);
  const Rgb to_v = splat(colours.v_numerator);
  const Rgb to_denominator = splat(colours.uv_denominator);
  Ints reds = hn::Zero(kInts);
  for (int i = 0; i < cells.count; i += kLanes) {
    const Rgb light = cell_means(cells, i);
    const Floats least_red = hn::Max(weighted_sum(light, to_sum) * splat(0.8), splat(1.0));
    const CellMask is_red = hn::Ge(weighted_sum(light, to_red), least_red);
    const Ints red = hn::IfThenElseZero(hn::RebindMask(kInts, is_red), hn::Set(kInts, INT32_MIN));
    const Floats denominator = weighted_sum(light, to_denominator);
    const CellMask is_black = hn::Lt(denominator, black);
    const Floats scale = quotient(splat(kUvSteps), hn::Max(denominator, black));
    const Ints u = uv_steps(is_black, weighted_sum(light, to_u) * scale, kWhiteU);
    const Ints v = uv_steps(is_black, weighted_sum(light, to_v) * scale, kWhiteV);
    hn::StoreU(hn::Or(hn::Or(u, hn::ShiftLeft<16>(v)), red), kInts, out + i);
    reds = hn::Or(reds, red);
  }
  return !hn::AllFalse(kInts, hn::Lt(reds, hn::Zero(kInts)));
}

HWY_INLINE StampMask are_far_apart(Ints first, Ints second) {
  constexpr double kFarSteps = 0.2 * kUvSteps;
  const Ints mask = hn::Set(kInts, kUvSteps);
  const Floats u = hn::ConvertTo(kFloats, hn::And(first, mask) - hn::And(second, mask));
  const Floats v = hn::ConvertTo(kFloats, hn::And(hn::ShiftRight<16>(first), mask) -
                                              hn::And(hn::ShiftRight<16>(second), mask));
  return hn::RebindMask(kInts, hn::Gt(hn::MulAdd(u, u, v * v), splat(kFarSteps * kFarSteps)));
}

ChangeCounts find_red_changes(const RedRow& row, int count, Stamp now) {
  const Ints zero = hn::Zero(kInts);
  ChangeCounts counts{};
  for (int i = 0; i < count; i += kLanes) {
    const Ints cells = hn::LoadU(kInts, row.cells + i);
    const Ints last_to_red = load_stamps(row.last_change[0] + i);
    const Ints last_from_red = load_stamps(row.last_change[1] + i);
    const Ints last_change = hn::Max(last_to_red, last_from_red);
    StampMask moves = hn::FirstN(kInts, 0);
    for (const EarlierRow& earlier : row.earlier) {
      const Ints before = hn::LoadU(kInts, earlier.cells + i);
      const StampMask one_is_red = hn::Lt(hn::Xor(cells, before), zero);
      if (hn::AllFalse(kInts, one_is_red)) continue;
      const StampMask is_recent = hn::Lt(last_change, hn::Set(kInts, earlier.stamp + 1));
      moves = hn::Or(moves, hn::And(hn::And(one_is_red, is_recent), are_far_apart(cells, before)));
    }
    if (hn::AllFalse(kInts, moves)) continue;
    // After a second without a move, either way will do, so nothing older has any effect.
    const StampMask remembers =
        hn::Gt(load_stamps(row.last_move + i), hn::Set(kInts, now - kSecondMs));
    const StampMask is_red = hn::Lt(cells, zero);
    const StampMask to_red =
        hn::AndNot(hn::And(remembers, hn::Gt(last_to_red, last_from_red)), hn::And(is_red, moves));
    const StampMask from_red = hn::AndNot(hn::And(remembers, hn::Gt(last_from_red, last_to_red)),
                                          hn::AndNot(is_red, moves));
    stamp_where(moves, now, row.last_move + i);
    counts[0] += stamp_where(to_red, now, row.last_change[0] + i);
    counts[1] += stamp_where(from_red, now, row.last_change[1] + i);
  }
  return counts;
}

}  // namespace

FlashKernels choose_flash_kernels() {
  return {find_luminance_changes, to_chromaticities, find_red_changes};
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

FlashKernels flash_kernels(InstructionSet set) {
  return HDRB_FOR_INSTRUCTION_SET(set, choose_flash_kernels)();
}

}  // namespace hdrb
#endif
