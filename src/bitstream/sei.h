// SEI messages, and the two that bear on the transfer. H.264 and H.265 code them alike.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "bitstream/nal_units.h"

namespace hdrb {

struct SeiMessage {
  size_t type;
  Bytes content;
};

// They point into `unescaped`. A message that is truncated is left out.
std::vector<SeiMessage> split_sei(Bytes unescaped);

struct SeiMessages {
  // preferred_transfer_characteristics, as an ITU-T H.273 code: 16 is PQ and 18 is HLG.
  std::optional<int> alternative_transfer;
  bool recovery_point = false;
};

// Adds what an SEI unit's payload holds to `found`.
void read_sei(Bytes payload, SeiMessages& found);

}  // namespace hdrb
