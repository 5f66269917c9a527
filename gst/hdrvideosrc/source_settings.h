// The element's properties.
#pragma once

#include <string>
#include <utility>

#include "common/properties.h"

namespace hdrb {

struct SourceSettings {
  std::string location;
  int stream = -1;
  std::pair<int, int> frame_rate{24, 1};
  unsigned threads = 0;
};

const PropertyTable<SourceSettings>& source_properties();

}  // namespace hdrb
