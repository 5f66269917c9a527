#include "programme/cuts.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

namespace hdrb {
namespace {

// A flash changes the picture twice, and fast motion does so for several frames.
constexpr double kTimesTheLargest = 2.5;

struct Neighbours {
  std::vector<double> changes;  // of up to two pictures on each side, the largest first
  double largest_between = 0.0;
};

// Supposes that each picture is shown `fewest` or `most` times, as in 3:2 pulldown.
Neighbours neighbours_at(const ChangeWindow& changes, int fewest, int most) {
  Neighbours found;
  for (const int side : {-1, 1}) {
    const auto at = [&](int distance) { return changes[kCutReach + side * distance]; };
    int distance = 0;
    for (int picture = 0; picture < 2; ++picture) {
      const int next = distance + (at(distance + fewest) > at(distance + most) ? fewest : most);
      while (++distance < next)
        found.largest_between = std::max(found.largest_between, at(distance).value_or(0.0));
      if (const std::optional<double> change = at(next)) found.changes.push_back(*change);
    }
  }
  std::ranges::sort(found.changes, std::greater<>());
  return found;
}

// Whether the frames between the neighbours are repeats, which differ only by their compression.
bool are_repeated(const Neighbours& neighbours) {
  constexpr double kLargestRepeat = 0.008;
  return neighbours.changes.size() >= 2 && neighbours.largest_between < kLargestRepeat &&
         neighbours.changes[1] > kTimesTheLargest * neighbours.largest_between;
}

bool stands_out(double change, const std::vector<double>& others) {
  constexpr double kTimesTheMean = 3.0;
  const double sum = std::accumulate(others.begin(), others.end(), 0.0);
  return others.empty() || (change * static_cast<double>(others.size()) >= kTimesTheMean * sum &&
                            change > kTimesTheLargest * others.front());
}

}  // namespace

bool is_cut(const ChangeWindow& changes) {
  constexpr double kSmallestChange = 0.025;
  const double change = changes[kCutReach].value_or(0.0);
  if (change <= kSmallestChange || !stands_out(change, neighbours_at(changes, 1, 1).changes))
    return false;
  for (int most = 3; most <= kMostRepeats; ++most) {
    const Neighbours pictures = neighbours_at(changes, most - 1, most);
    if (are_repeated(pictures) && !stands_out(change, pictures.changes)) return false;
  }
  return true;
}

}  // namespace hdrb
