// The checks of how long the picture stays black, or frozen.
#pragma once

#include <optional>
#include <vector>

#include "programme/events.h"
#include "spec/checklist.h"
#include "spec/specification.h"

namespace hdrb {

class LongestChecks {
 public:
  explicit LongestChecks(const Specification& spec)
      : blacks_{spec.longest_black_s}, freezes_{spec.longest_freeze_s} {}

  void feed(const FrameResult& frame);
  void finish(bool is_whole, std::vector<SpecCheck>& checks) const;

 private:
  struct Run {
    Place start;
    double duration_s = 0.0;
  };
  struct Runs {
    std::optional<double> allowed_s;
    double longest_s = 0.0;
    std::optional<Place> first_too_long{};

    void note(const Run& run);
    [[nodiscard]] SpecCheck check(const char* name) const;
  };

  void follow_black(const FrameResult& frame);
  void follow_freeze(const FrameResult& frame);

  Runs blacks_;
  std::optional<Run> black_;
  bool has_had_picture_ = false;

  Runs freezes_;
  std::optional<Run> freeze_;
  int still_credit_ = 0;
  bool lacks_picture_change_ = false;
};

}  // namespace hdrb
