// The two SEI messages that bear on the transfer. H.264 and H.265 code them alike.
#pragma once

#include <optional>

#include "bitstream/nal_units.h"

namespace hdrb {

struct SeiMessages {
  // preferred_transfer_characteristics, as an ITU-T H.273 code: 16 is PQ and 18 is HLG.
  std::optional<int> alternative_transfer;
  bool recovery_point = false;
};

// Adds what an SEI unit's payload holds to `found`. A message that is truncated is left out.
void read_sei(Bytes payload, SeiMessages& found);

}  // namespace hdrb
