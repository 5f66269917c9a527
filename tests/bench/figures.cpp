#include "bench/figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace hdrb::bench {
namespace {

std::string describe(Target target) {
  if (std::isinf(target.low))
    return std::isinf(target.high) ? "" : fmt::format("at most {}", target.high);
  if (std::isinf(target.high)) return fmt::format("at least {}", target.low);
  return fmt::format("{} to {}", target.low, target.high);
}

}  // namespace

bool Figures::wants(const std::string& name) const {
  return filters_.empty() || std::ranges::any_of(filters_, [&](const std::string& filter) {
           return name.find(filter) != std::string::npos;
         });
}

void Figures::print(const std::string& name, double value, Target target) {
  const std::string bounds = describe(target);
  const bool met = bounds.empty() || (value >= target.low && value <= target.high);
  ++printed_;
  with_target_ += bounds.empty() ? 0 : 1;
  missed_ += met ? 0 : 1;
  fmt::print("{:66} {:8.3f}  {}{}\n", name, value, bounds, met ? "" : "  MISSED");
  std::fflush(stdout);
}

void Figures::skip(const std::string& name, const std::string& reason) {
  ++skipped_;
  fmt::print("{:66}  skipped: {}\n", name, reason);
}

void Figures::print_count() const {
  if (printed_ + skipped_ == 0) throw std::runtime_error("no figure's name contains those words");
  fmt::print("{} of {} targets missed; {} figures skipped\n", missed_, with_target_, skipped_);
}

}  // namespace hdrb::bench
