// The properties of hdrbrightnessoverlay.
#pragma once

#include "common/properties.h"
#include "panel/panel.h"

namespace hdrb {

struct OverlaySettings {
  PanelConfig panel;  // what it says of the picture is filled in from each buffer
  bool silent = false;
};

const PropertyTable<OverlaySettings>& overlay_properties();

}  // namespace hdrb
