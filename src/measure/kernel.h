// The vector kernel: one pass over a band of rows.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "measure/brightest_pixels.h"
#include "measure/frame_light.h"
#include "measure/luminance_histogram.h"
#include "pixels/instruction_set.h"
#include "pixels/light_model.h"
#include "pixels/rgb_conversion.h"

namespace hdrb {

// Sums over one row, in nits. Each row has one writer, and the rows are added in a fixed order.
struct RowSums {
  double luminance = 0.0;
  double centre_luminance = 0.0;
  double weighted_luminance = 0.0;
  double weight = 0.0;
};

// What one worker gathers over its bands. Merging these does not depend on who took which band.
struct WorkerTotals {
  float max_rgb_nits = 0.0F;
  // For each column, its highest mean of max(R, G, B) over a band.
  std::vector<float> column_nits;
  LuminanceHistogram histogram;
  BrightestPixels brightest;
};

struct FrameJob {
  const Picture& picture;
  const RgbConversion& conversion;
  const RgbConversion& dense_conversion;  // to the positions of the model's dense curve
  const LightModel& model;
  const MetricOptions& metrics;
  std::span<RowSums> rows;  // of the picture's region
};

// One worker's kernel, with its working rows.
class BandMeter {
 public:
  virtual ~BandMeter() = default;
  // Adds to the band's rows and to `totals`. Returns the band's sum of max(R, G, B), in nits.
  virtual double measure(const FrameJob& job, int band, WorkerTotals& totals) = 0;
};

std::unique_ptr<BandMeter> make_band_meter(InstructionSet set);

}  // namespace hdrb
