// Finds letterbox bars that a subtitle or a logo hides from the dark edges.
#pragma once

#include <optional>
#include <span>

#include "measure/frame_light.h"

namespace hdrb {

// The bars' heights, if the picture has two centred bars of flat black and either reaches further
// in than the dark edges. Their light is left for the caller to add. `row_nits` is each row's mean
// luminance, which may come from a row up to `row_step` away.
std::optional<LitBars> find_lit_bars(const Picture& picture, const Signal& signal,
                                     const Margins& dark_edges, std::span<const float> row_nits,
                                     int row_step);

}  // namespace hdrb
