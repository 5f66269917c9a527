#include "engine/picture_meter.h"

#include <algorithm>
#include <utility>

#include "engine/flash_meter.h"
#include "measure/frame_meter.h"

namespace hdrb {

PictureMeter::PictureMeter(const MeterSettings& settings) : wanted_(settings), plan_{settings} {
  check_settings(settings);
}

PictureMeter::~PictureMeter() = default;

void PictureMeter::change_settings(const MeterSettings& settings) {
  wanted_ = settings;
  planned_shape_.reset();
}

void PictureMeter::follow(const FrameShape& shape, std::vector<Warning>& warnings) {
  planned_shape_.reset();  // should anything below throw, the next frame must try again
  MeasuringPlan plan =
      is_playing_ ? plan_measuring(wanted_, shape, plan_.settings) : plan_measuring(wanted_, shape);
  // A splice to another signal needs a new meter, and is a cut like any other.
  std::optional<Thumbnail> previous;
  if (meter_ && plan.config.picture_change) previous = meter_->previous_picture();
  const int threads = thread_count(plan.settings.threads);
  if (!pool_ || pool_->size() != threads) {
    meter_.reset();
    pool_.emplace(threads);
  }
  if (!meter_ || meter_->config() != plan.config)
    meter_ = std::make_unique<FrameMeter>(plan.config, *pool_, instruction_set_);
  meter_->set_previous_picture(previous);

  for (const Warning& warning : plan.warnings) {
    if (std::ranges::count(plan_.warnings, warning) == 0) warnings.push_back(warning);
  }
  plan_ = std::move(plan);
  planned_shape_ = shape;
  is_playing_ = true;
}

FrameLight PictureMeter::measure(const VideoFrame& frame, std::vector<Warning>& warnings) {
  if (const FrameShape shape(frame); planned_shape_ != shape) follow(shape, warnings);
  const Picture picture = cropped(frame.picture, plan_.settings.crop, frame.rows);
  plan_.conditions.width_px = picture.region.width;
  plan_.conditions.height_px = picture.region.height;
  FrameLight light = meter_->measure(picture);
  if (plan_.config.metrics.flashes) {
    if (!flashes_) flashes_ = std::make_unique<FlashMeter>(instruction_set_);
    flashes_->measure(meter_->grids(), frame.time, plan_.conditions, light.metrics);
  } else {
    flashes_.reset();
  }
  return light;
}

void PictureMeter::forget_previous_picture() {
  if (meter_) meter_->forget_previous_picture();
  flashes_.reset();
}

}  // namespace hdrb
