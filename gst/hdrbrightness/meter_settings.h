// The properties of hdrbrightness.
#pragma once

#include "colour/resolve.h"
#include "common/properties.h"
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
  kSceneMetrics = 8
};

struct MeterSettings {
  bool post_messages = true;
  uint64_t interval_ns = 0;
  unsigned threads = 1;
  SignalTags overrides;
  std::pair<int, int> frame_rate{0, 1};
  Method method = Method::full;
  ReferenceDisplay display;
  double black_floor_nits = kDefaultBlackFloorNits;
  int row_step = 1;
  bool shots = false;
  Margins crop;
  unsigned metrics = 0;
  double power = MetricOptions{}.power;
  std::string percentiles = "10,25,50,75,90,96,100";
  ProgrammeSettings programme;  // its limits stay empty: they are parsed from `limits`
  std::string limits;
  std::string location;
  LogOverflow log_overflow = LogOverflow::automatic;
  unsigned log_period_s = 0;
};

const PropertyTable<MeterSettings>& meter_properties();

}  // namespace hdrb
