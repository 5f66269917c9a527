#include "programme/cuts.h"

#include <algorithm>

namespace hdrb {

bool is_cut(const ChangeWindow& changes) {
  constexpr double kSmallestChange = 0.025;
  constexpr double kTimesTheMean = 3.0;
  // A flash changes the picture twice, and fast motion does so for several frames.
  constexpr double kTimesTheLargest = 2.5;
  double sum = 0.0;
  double largest = 0.0;
  int count = 0;
  for (size_t i = 0; i < changes.size(); ++i) {
    if (i == kCutNeighbours || !changes[i]) continue;
    sum += *changes[i];
    largest = std::max(largest, *changes[i]);
    ++count;
  }
  const double change = changes[kCutNeighbours].value_or(0.0);
  return change > kSmallestChange && change * count >= kTimesTheMean * sum &&
         change > kTimesTheLargest * largest;
}

}  // namespace hdrb
