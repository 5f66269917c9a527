#include "hdrconvert/convert_settings.h"

#define CONVERT(path) HDRB_MEMBER(ConvertSettings, path)

namespace hdrb {

const PropertyTable<ConvertSettings>& convert_properties() {
  static const PropertyTable<ConvertSettings> properties = [] {
    constexpr double kMaxGainStops = 10.0;
    constexpr double kLargestJumpStops = 21.0;  // from the black floor to PQ's peak
    PropertyTable<ConvertSettings> table;
    table.add({"sdr-white", "SDR white", "The light that SDR's white is given, in cd/m²"},
              CONVERT(display.sdr_white_nits), 1.0, kPqPeakNits);
    table.add({"hlg-peak", "HLG peak", "Peak luminance of the HLG display, in cd/m²"},
              CONVERT(display.hlg_peak_nits), 100.0, kPqPeakNits);
    table.add_plain(
        g_param_spec_double("gain", "Gain", "Multiplies the light by 2 to this power, in stops",
                            -kMaxGainStops, kMaxGainStops, 0.0,
                            static_cast<GParamFlags>(kLiveProperty | GST_PARAM_CONTROLLABLE)),
        CONVERT(gain_stops), g_value_get_double, g_value_set_double);
    table.add({"max-jump", "Largest jump",
               "Dim the picture so that it is never more than this many stops above the viewer's "
               "adaptation (IL − TIL); 0 is off"},
              CONVERT(max_jump_stops), 0.0, kLargestJumpStops);
    table.add_enum(
        {"tone-map", "Tone map", "What happens to light above hlg-peak, when the output is HLG"},
        CONVERT(tone_map),
        register_enum<ToneMap>("GstHdrConvertToneMap", {"Rolled off (Report ITU-R BT.2390)",
                                                        "Clipped; lower levels are unchanged"}));
    table.add({"source-peak", "Source peak",
               "A PQ source's brightest light, in cd/m²; 0 takes it from the caps, or else 1000"},
              CONVERT(source_peak_nits), 0.0, kPqPeakNits);
    table.add(kThreadsProperty, CONVERT(threads), kMaxThreads);
    return table;
  }();
  return properties;
}

}  // namespace hdrb
