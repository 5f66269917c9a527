// Frames in; readings, jumps and a summary out. The element and the command both use this.
#pragma once

#include <optional>

#include "colour/resolve.h"
#include "programme/summary.h"

namespace hdrb {

struct FrameResult {
  Reading reading;
  double weight_s;  // 1/f
  std::optional<JumpDirection> jump{};
  std::optional<Warning> warning{};
};

class Programme {
 public:
  FrameResult feed(FrameLight light, const FrameTime& time, const Conditions& conditions);

  [[nodiscard]] Summary summary() const { return summary_.summary(); }

  // Returns the summary and starts another. TIL carries on.
  Summary end_programme();

  // After a seek: TIL starts afresh. The frame count and the summary carry on.
  void restart_adaptation();

 private:
  uint64_t next_frame_ = 0;
  Cadence cadence_;
  Adaptation adaptation_;
  JumpDetector jumps_;
  SummaryBuilder summary_;
  bool warned_of_rate_ = false;
};

}  // namespace hdrb
