// The properties of hdrdisplaymap.
#pragma once

#include "common/converted_output.h"
#include "common/properties.h"
#include "display/map_tables.h"

namespace hdrb {

enum class TargetCurve { bt1886, srgb, pq };
enum class Dither { automatic, none };

template <>
struct EnumNames<TargetCurve> {
  static constexpr std::array kNames{"bt1886", "srgb", "pq"};
};
template <>
struct EnumNames<Dither> {
  static constexpr std::array kNames{"auto", "none"};
};

struct MapSettings {
  TargetCurve curve = TargetCurve::bt1886;
  TargetDisplay target;  // its signal and format come from the caps
  ToneMap tone_map = ToneMap::bt2390;
  double source_peak_nits = 0.0;
  Dither dither = Dither::automatic;
  bool decontour = true;
  unsigned threads = 1;
};

const PropertyTable<MapSettings>& map_properties();

// How the output is tagged, and which formats suit it best.
OutputChoice output_choice(const MapSettings& settings);

}  // namespace hdrb
