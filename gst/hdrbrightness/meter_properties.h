// The properties of hdrbrightness: the Meter's settings, and those of its messages.
#pragma once

#include "common/properties.h"
#include "engine/settings.h"

namespace hdrb {

struct MeterProperties {
  bool post_messages = true;
  uint64_t interval_ns = 0;
  MeterSettings meter;
};

const PropertyTable<MeterProperties>& meter_properties();

}  // namespace hdrb
