// The vector kernel that maps one band of rows to a device.
#pragma once

#include <memory>

#include "display/map_tables.h"
#include "pixels/instruction_set.h"
#include "pixels/output_picture.h"
#include "pixels/rgb_conversion.h"

namespace hdrb {

struct MapJob {
  const Picture& source;
  const RgbConversion& conversion;
  const MapTables& tables;
  const Signal& device_signal;
  const OutputPicture& destination;
};

// One worker's kernel, with its working rows.
class BandMapper {
 public:
  virtual ~BandMapper() = default;
  virtual void map(const MapJob& job, int band) = 0;
};

std::unique_ptr<BandMapper> make_band_mapper(InstructionSet set);

}  // namespace hdrb
