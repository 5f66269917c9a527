// The checks of what a stream says of itself, and of the bits that it really uses.
#pragma once

#include <optional>
#include <vector>

#include "programme/summary.h"
#include "spec/checklist.h"
#include "spec/specification.h"

namespace hdrb {

class FormatChecks {
 public:
  explicit FormatChecks(Specification spec) : spec_(std::move(spec)) {}

  void feed(const FrameResult& frame, const Conditions& conditions);
  void finish(const Summary& summary, bool is_whole, std::vector<SpecCheck>& checks) const;

 private:
  Specification spec_;
  std::optional<Conditions> conditions_;
  std::vector<SpecCheck> checks_;   // over all the conditions so far
  double stated_duration_s_ = 0.0;  // of the frames, at the rate that the stream states
  int used_bits_ = 0;
  bool lacks_used_bits_ = false;
};

}  // namespace hdrb
