// What a user can set on a Meter. The initialisers are the defaults, and setting_table.h has the
// names and the ranges.
#pragma once

#include <algorithm>
#include <string>
#include <thread>
#include <utility>

#include "colour/resolve.h"
#include "programme/reading.h"

namespace hdrb {

enum class LogOverflow { automatic, wait, drop };

template <>
struct EnumNames<LogOverflow> {
  static constexpr std::array kNames{"auto", "wait", "drop"};
};

enum MetricFlag : unsigned {
  kScaledMetrics = 1,
  kSpatialMetrics = 2,
  kDistributionMetrics = 4,
  kSceneMetrics = 8,
  kFlashMetrics = 16,
  kSignalMetrics = 32
};

using Fraction = std::pair<int, int>;

struct MeterSettings {
  unsigned threads = 1;  // 0 is one for each core
  SignalTags overrides{};
  Fraction frame_rate{0, 1};
  Method method = Method::full;
  ReferenceDisplay display{};
  double black_floor_nits = kDefaultBlackFloorNits;
  int row_step = 1;
  bool shots = false;
  Margins crop{};
  unsigned metrics = 0;
  double power = MetricOptions{}.power;
  std::string percentiles = "10,25,50,75,90,96,100";
  ProgrammeSettings programme{};  // its limits stay empty: they are parsed from `limits`
  std::string limits{};
  std::string location{};  // of the log; empty for none
  LogOverflow log_overflow = LogOverflow::automatic;
  unsigned log_period_s = 0;
};

constexpr unsigned kMaxThreads = 256;

inline int thread_count(unsigned setting) {
  return static_cast<int>(
      setting > 0 ? setting : std::clamp(std::thread::hardware_concurrency(), 1U, kMaxThreads));
}

}  // namespace hdrb
