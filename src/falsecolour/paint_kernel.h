// The vector kernel that paints one band of rows in false colour.
#pragma once

#include <cstdint>
#include <memory>

#include "falsecolour/colour_bands.h"
#include "pixels/instruction_set.h"
#include "pixels/light_model.h"
#include "pixels/output_picture.h"
#include "pixels/rgb_conversion.h"

namespace hdrb {

// An opaque image that replaces a part of the output, such as the legend.
struct Inset {
  Region region{};                   // in the output; empty for none
  const uint32_t* pixels = nullptr;  // 0xRRGGBB in the low bits, in unpadded rows
};

struct PaintJob {
  const Picture& source;
  const RgbConversion& conversion;
  const LightModel& model;
  const ColourBands& colours;
  const Inset& inset;
  const Signal& output_signal;
  const OutputPicture& destination;
};

// One worker's kernel, with its working rows.
class RowPainter {
 public:
  virtual ~RowPainter() = default;
  virtual void paint(const PaintJob& job, const Region& rows) = 0;
};

std::unique_ptr<RowPainter> make_row_painter(InstructionSet set);

}  // namespace hdrb
