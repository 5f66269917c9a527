#include "hdrbrightnessoverlay/overlay_settings.h"

#include "colour/transfer.h"

#define OVERLAY(path) HDRB_MEMBER(OverlaySettings, path)

namespace hdrb {

const PropertyTable<OverlaySettings>& overlay_properties() {
  static const PropertyTable<OverlaySettings> properties = [] {
    constexpr double kDayS = 86400.0;
    PropertyTable<OverlaySettings> table;
    table.add_enum(
        {"halignment", "Horizontal alignment", "Where the panel stands across the picture"},
        OVERLAY(panel.stage.halignment),
        register_enum<HorizontalAlignment>("GstHdrBrightnessOverlayHAlign",
                                           {"Left", "Centre", "Right"}));
    table.add_enum({"valignment", "Vertical alignment", "Where the panel stands down the picture"},
                   OVERLAY(panel.stage.valignment),
                   register_enum<VerticalAlignment>("GstHdrBrightnessOverlayVAlign",
                                                    {"Top", "Centre", "Bottom"}));
    table.add({"scale", "Scale", "The panel's size, as far as it fits and can be read"},
              OVERLAY(panel.stage.scale), 0.1, 10.0);
    table.add({"opacity", "Opacity", "The opacity of the backdrop"}, OVERLAY(panel.opacity), 0.0,
              1.0);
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
