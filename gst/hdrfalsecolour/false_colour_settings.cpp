#include "hdrfalsecolour/false_colour_settings.h"

#define FALSE_COLOUR(path) HDRB_MEMBER(FalseColourSettings, path)

namespace hdrb {

const PropertyTable<FalseColourSettings>& false_colour_properties() {
  static const PropertyTable<FalseColourSettings> properties = [] {
    PropertyTable<FalseColourSettings> table;
    table.add({"levels", "Levels",
               "Six levels in cd/m², for black, 18% grey, reference white and three highlights; "
               "or eight, to give both edges of the grey and white bands"},
              FALSE_COLOUR(levels));
    table.add({"legend", "Legend", "Show a legend of the colours at the top of the picture"},
              FALSE_COLOUR(legend));
    table.add(kThreadsProperty, FALSE_COLOUR(threads), kMaxThreads);
    return table;
  }();
  return properties;
}

}  // namespace hdrb
