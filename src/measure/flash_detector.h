// A pre-check for flashing, after ITU-R BT.1702. docs/flashes.md gives the method.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>

#include "colour/signal.h"
#include "measure/flash_cells.h"

namespace hdrb {

// A detector that starts this long before a picture gives it the same areas as one that started
// earlier: up to 2 s for the cells' extremes, 1 s for seven changes, and the time that they are
// held.
constexpr double kFlashLeadInS = 4.0;

class FlashDetector {
 public:
  explicit FlashDetector(InstructionSet set) : kernels_(flash_kernels(set)) {}

  // Takes a picture's grids, and returns the largest areas of the last third of a second. The
  // picture is shown from `start_s`, on a clock that does not run back, for about `period_s`. The
  // signal and the size may change from one picture to the next.
  FlashAreas feed(std::span<const LightGrid> grids, const Signal& signal, double start_s,
                  double period_s);
  // Call after a seek or a gap.
  void restart() { state_.reset(); }

 private:
  struct TimedAreas {
    int64_t time_ms;
    FlashAreas areas;
  };
  struct State {
    FlashCells fine;
    FlashCells coarse;
    SlideFinder slides{};
    std::deque<TimedAreas> recent{};
  };

  void feed_field(const LightGrid& grid, const Signal& signal, int64_t time_ms);

  FlashKernels kernels_;
  LightGrid coarse_grid_;
  std::optional<State> state_;
};

}  // namespace hdrb
