#include "hdrdisplaymap/map_settings.h"

#include "colour/transfer.h"

#define MAP(path) HDRB_MEMBER(MapSettings, path)

namespace hdrb {

const PropertyTable<MapSettings>& map_properties() {
  static const PropertyTable<MapSettings> properties = [] {
    PropertyTable<MapSettings> table;
    table.add_enum(
        {"curve", "Curve", "The screen's transfer curve"}, MAP(curve),
        register_enum<TargetCurve>("GstHdrDisplayMapCurve",
                                   {"An SDR television (BT.1886)", "A computer screen (sRGB)",
                                    "A PQ screen, in BT.2020 primaries"}));
    table.add({"white", "White", "The screen's white, in cd/m²"}, MAP(target.white_nits), 1.0,
              kPqPeakNits);
    table.add({"black", "Black", "The screen's black in the dark, in cd/m²"},
              MAP(target.black_nits), 0.0, kPqPeakNits);
    table.add({"ambient", "Ambient light", "The room's light on the screen, in lux"},
              MAP(target.ambient_lux), 0.0, 1e5);
    table.add(
        {"reflectance", "Reflectance", "The fraction of the room's light that the screen reflects"},
        MAP(target.reflectance), 0.0, 1.0);
    table.add(
        {"bits", "Bits", "The screen's bit depth, from 4 to 10; 0 is that of the output format"},
        MAP(target.bits), 0, 10);
    table.add_enum(
        {"tone-map", "Tone map", "What happens to light that the screen cannot show"},
        MAP(tone_map),
        register_enum<ToneMap>("GstHdrDisplayMapToneMap", {"Rolled off (Report ITU-R BT.2390)",
                                                           "Clipped; lower levels are unchanged"}));
    table.add({"source-peak", "Source peak",
               "The source's brightest light, in cd/m²; 0 takes it from the caps, or else 1000"},
              MAP(source_peak_nits), 0.0, kPqPeakNits);
    table.add_enum(
        {"dither", "Dither", "Whether to dither"}, MAP(dither),
        register_enum<Dither>(
            "GstHdrDisplayMapDither",
            {"Where the screen's step is coarser than the source's, and visible", "Never"}));
    table.add(
        {"decontour", "Decontour", "Smooth the source's banding where the screen has finer steps"},
        MAP(decontour));
    table.add(kThreadsProperty, MAP(threads), kMaxThreads);
    return table;
  }();
  return properties;
}

OutputChoice output_choice(const MapSettings& settings) {
  const int bits = settings.target.bits;
  OutputChoice choice;
  choice.prefers_ten_bits = bits > 8 || (bits == 0 && settings.curve == TargetCurve::pq);
  // Only RGB carries each of a coarse screen's own codes exactly.
  choice.prefers_rgb = bits > 0;
  if (settings.curve == TargetCurve::srgb) {
    choice.ycbcr_colorimetry = "2:3:7:1";
    choice.rgb_colorimetry = "sRGB";
  } else if (settings.curve == TargetCurve::pq) {
    choice.ycbcr_colorimetry = "bt2100-pq";
    choice.rgb_colorimetry = "1:1:14:7";
  }
  return choice;
}

}  // namespace hdrb
