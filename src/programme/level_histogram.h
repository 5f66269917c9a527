#pragma once

#include <vector>

namespace hdrb {

// Percentiles of any number of light values, to within 0.001 stop, in bounded memory.
class LevelHistogram {
 public:
  void add(double nits, double weight);

  [[nodiscard]] bool empty() const { return total_weight_ == 0.0; }
  // By nearest rank. The result is always a value that was added.
  [[nodiscard]] double percentile_nits(double percent) const;

 private:
  struct Bin {
    double weight = 0.0;
    double max_nits = 0.0;
  };

  std::vector<std::vector<Bin>> stops_;  // each is allocated when first used
  double total_weight_ = 0.0;
};

}  // namespace hdrb
