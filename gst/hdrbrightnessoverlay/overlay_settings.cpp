#include "hdrbrightnessoverlay/overlay_settings.h"

#include "colour/transfer.h"

#define OVERLAY(path) HDRB_MEMBER(OverlaySettings, path)

namespace hdrb {

const PropertyTable<OverlaySettings>& overlay_properties() {
  static const PropertyTable<OverlaySettings> properties = [] {
    constexpr double kDayS = 86400.0;
    PropertyTable<OverlaySettings> table;
    table.add_enum({"halignment", "Horizontal alignment", "The panel's horizontal position"},
                   OVERLAY(panel.placement.halignment),
                   register_enum<HorizontalAlignment>("GstHdrBrightnessOverlayHAlign",
                                                      {"Left", "Centre", "Right"}));
    table.add_enum({"valignment", "Vertical alignment", "The panel's vertical position"},
                   OVERLAY(panel.placement.valignment),
                   register_enum<VerticalAlignment>("GstHdrBrightnessOverlayVAlign",
                                                    {"Top", "Centre", "Bottom"}));
    table.add({"scale", "Scale",
               "The panel's relative size; it always fits the picture and stays legible"},
              OVERLAY(panel.placement.scale), 0.1, 10.0);
    table.add({"opacity", "Opacity", "The opacity of the panel's backdrop"}, OVERLAY(panel.opacity),
              0.0, 1.0);
    table.add({"white", "White", "The panel's white on HDR, in cd/m²; on SDR it is signal white"},
              OVERLAY(panel.white_nits), 1.0, kPqPeakNits);
    table.add({"history", "History", "Seconds that the graph shows; 0 hides it"},
              OVERLAY(panel.history_s), 0.0, kDayS);
    table.add({"silent", "Silent", "Draw nothing"}, OVERLAY(silent));
    return table;
  }();
  return properties;
}

}  // namespace hdrb
