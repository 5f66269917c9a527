#include "panel/palette.h"

#include <algorithm>
#include <cmath>

#include "colour/encoding.h"
#include "colour/primaries.h"
#include "colour/transfer.h"

namespace hdrb {

Palette::Palette(const Signal& signal, double white_nits) {
  // As BT.709 R′G′B′, in the order of Colour. They stay well under white: with subsampled chroma,
  // one colour's luma meets its neighbour's chroma, and the result must not be brighter than white.
  constexpr std::array<unsigned, static_cast<size_t>(Colour::count)> kBt709Colours{
      0xffffff, 0xc8c8c8, 0x666666, 0x343434, 0x50b0d4,
      0x24566c, 0xdcb040, 0x60c080, 0xd86054, 0x000000};
  // On the reference display, so that HLG's white is 75% whatever the meter's hlg-peak.
  Signal shown = signal;
  shown.display = {};
  const double peak_nits = is_hdr(signal.transfer) ? white_nits : shown.display.sdr_white_nits;
  std::array<Vector3, kBt709Colours.size()> signals{};
  for (size_t i = 0; i < colours.size(); ++i) {
    const auto nits = [&](int shift) {
      return bt1886_eotf((kBt709Colours[i] >> shift & 255) / 255.0, peak_nits, 0.0);
    };
    signals[i] = signal_for_light(shown, multiply(rgb_to_rgb(Primaries::bt709, signal.primaries),
                                                  Vector3{nits(16), nits(8), nits(0)}));
    full_scale_signal = std::max(full_scale_signal, std::ranges::max(signals[i]));
  }
  for (size_t i = 0; i < colours.size(); ++i) {
    for (const double channel : signals[i])
      colours[i] = colours[i] << 8 | std::lround(255.0 * channel / full_scale_signal);
  }
}

}  // namespace hdrb
