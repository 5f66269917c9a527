// Prints the benchmark's figures, and counts those that miss their targets.
#pragma once

#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace hdrb::bench {

// A figure cannot be measured here. The message says why.
struct Skipped : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Target {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
};

constexpr Target at_least(double low) { return {.low = low}; }
constexpr Target at_most(double high) { return {.high = high}; }

class Figures {
 public:
  // A figure is wanted if its name contains one of `filters`, or if there are none.
  explicit Figures(std::vector<std::string> filters) : filters_(std::move(filters)) {}

  [[nodiscard]] bool wants(const std::string& name) const;
  void print(const std::string& name, double value, Target target = {});
  void skip(const std::string& name, const std::string& reason);
  // Throws std::runtime_error if no figure was wanted.
  void print_count() const;

 private:
  std::vector<std::string> filters_;
  int printed_ = 0;
  int with_target_ = 0;
  int missed_ = 0;
  int skipped_ = 0;
};

}  // namespace hdrb::bench
