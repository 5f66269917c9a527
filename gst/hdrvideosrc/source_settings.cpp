#include "hdrvideosrc/source_settings.h"

namespace hdrb {

const PropertyTable<SourceSettings>& source_properties() {
  static const PropertyTable<SourceSettings> table = [] {
    PropertyTable<SourceSettings> properties;
    properties.add(
        {"location", "Location",
         "A file, a numbered sequence such as f_%06d.dpx, a URL, or - for standard input"},
        HDRB_MEMBER(SourceSettings, location), kReadyProperty);
    properties.add_plain(
        g_param_spec_int("stream", "Stream",
                         "The video stream to read, counted from 0 (-1 = automatic)", -1, G_MAXINT,
                         -1, kReadyProperty),
        HDRB_MEMBER(SourceSettings, stream), g_value_get_int, g_value_set_int);
    properties.add_plain(
        gst_param_spec_fraction("frame-rate", "Frame rate",
                                "The frame rate of still pictures and of numbered sequences", 1,
                                100, 1000, 1, 24, 1, kReadyProperty),
        HDRB_MEMBER(SourceSettings, frame_rate),
        [](const GValue* value) {
          return std::pair(gst_value_get_fraction_numerator(value),
                           gst_value_get_fraction_denominator(value));
        },
        [](GValue* value, std::pair<int, int> held) {
          gst_value_set_fraction(value, held.first, held.second);
        });
    properties.add_plain(
        g_param_spec_uint(kThreadsProperty.name, kThreadsProperty.nick, kThreadsProperty.blurb, 0,
                          kMaxThreads, 0, kReadyProperty),
        HDRB_MEMBER(SourceSettings, threads), g_value_get_uint, g_value_set_uint);
    return properties;
  }();
  return table;
}

}  // namespace hdrb
