// Reads a splice_info_section (ANSI/SCTE 35, 9.6).
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "input/cues/cue_notice.h"

namespace hdrb {

struct SpliceInfo {
  enum class Fault { none, damaged, encrypted };

  Fault fault = Fault::none;
  // At 90 kHz and modulo 2³³, with pts_adjustment added. Nothing means at once.
  std::optional<int64_t> pts{};
  std::vector<CueNotice> notices{};  // without their times; none for a heartbeat
};

// Takes any bytes.
SpliceInfo parse_scte35(std::span<const uint8_t> section);

}  // namespace hdrb
