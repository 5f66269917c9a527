// Counts the changes of a grid's cells, and finds the area that flashes more than three times a
// second.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "measure/slide_finder.h"

namespace hdrb {

// Milliseconds from the start of the current second, so that a cell's times take little room.
using Stamp = int16_t;
using Stamps = std::vector<Stamp>;  // one for each cell
constexpr Stamp kLongAgo = -10000;
constexpr int kSecondMs = 1000;

// For when a later second has begun.
Stamp aged(Stamp stamp, int elapsed_ms);
void age(Stamps& stamps, int elapsed_ms);

// For each way: brighter and darker, or to red and from red.
using ChangeCounts = std::array<int, 2>;

class FlashCounter {
 public:
  // `padded_count` includes the cells that only fill vectors, and never change.
  FlashCounter(int cell_count, size_t padded_count);

  // When each cell last changed each way. The caller writes them.
  [[nodiscard]] std::array<Stamp*, 2> last_changes();
  // Takes the changes that are stamped `now`. Returns the percentage of cells that flash.
  // Changes that do not mostly go one way count only where `slides` is given, and finds no slide.
  double count(Stamp now, ChangeCounts changes, SlideFinder* slides);
  void begin_second(int elapsed_ms);

 private:
  struct Way {
    Stamps last_change;
    Stamps last_seventh;         // of a change that was the seventh in a second
    std::vector<Stamp> waiting;  // the pictures whose changes count once enough cells have joined
    Stamp last_counted = kLongAgo;
  };

  void count_changes(Way& way, Stamp picture);

  int cell_count_;
  std::array<Way, 2> ways_;
  std::array<Stamps, 6> counted_;  // each cell's latest counted changes, the newest first
};

}  // namespace hdrb
