// The properties of hdrbrightnessoverlay.
#pragma once

#include "common/properties.h"
#include "panel/panel.h"

namespace hdrb {

struct OverlaySettings {
  PanelConfig panel;  // the picture's size and format are filled in from each buffer
  bool silent = false;
};

const PropertyTable<OverlaySettings>& overlay_properties();

}  // namespace hdrb
