// The properties of hdrconvert.
#pragma once

#include "colour/transfer.h"
#include "common/properties.h"
#include "convert/tone_curve.h"

namespace hdrb {

struct ConvertSettings {
  ReferenceDisplay display{.sdr_white_nits = kReferenceWhiteNits};
  double gain_stops = 0.0;
  double max_jump_stops = 0.0;
  ToneMap tone_map = ToneMap::bt2390;
  double source_peak_nits = 0.0;
  unsigned threads = 1;
};

const PropertyTable<ConvertSettings>& convert_properties();

}  // namespace hdrb
