// The properties of hdrfalsecolour.
#pragma once

#include <string>

#include "common/properties.h"
#include "falsecolour/colour_bands.h"

namespace hdrb {

struct FalseColourSettings {
  std::string levels = kDefaultLevels;
  bool legend = true;
  unsigned threads = 1;
};

const PropertyTable<FalseColourSettings>& false_colour_properties();

}  // namespace hdrb
