// The properties of hdrdisplaymap.
#pragma once

#include "common/properties.h"
#include "display/map_tables.h"

namespace hdrb {

enum class DeviceCurve { bt1886, srgb, pq };
enum class Dither { automatic, none };

template <>
struct EnumNames<DeviceCurve> {
  static constexpr std::array kNames{"bt1886", "srgb", "pq"};
};
template <>
struct EnumNames<Dither> {
  static constexpr std::array kNames{"auto", "none"};
};

struct MapSettings {
  DeviceCurve curve = DeviceCurve::bt1886;
  Device device;  // its signal and format come from the caps
  ToneMap tone_map = ToneMap::bt2390;
  double source_peak_nits = 0.0;
  Dither dither = Dither::automatic;
  bool decontour = true;
  unsigned threads = 1;
};

const PropertyTable<MapSettings>& map_properties();

}  // namespace hdrb
