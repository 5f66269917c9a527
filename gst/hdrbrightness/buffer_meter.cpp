#include "hdrbrightness/buffer_meter.h"

#include <utility>

#include "common/mapped_picture.h"
#include "measure/metrics.h"

namespace hdrb {

void BufferMeter::set_caps(const GstCaps* caps) {
  stream_.emplace(caps);
  settings_revision_ = 0;
}

// A typing error on air must not stop the picture.
std::vector<double> BufferMeter::usable_percentiles(std::vector<Warning>& warnings) {
  const bool is_known_fault = std::exchange(refused_percentiles_, {}) == settings_.percentiles;
  try {
    return parse_percentiles(settings_.percentiles);
  } catch (const std::invalid_argument& error) {
    if (!meter_) throw;
    if (!is_known_fault)
      warnings.push_back(
          {std::string(error.what()) + ". The earlier ones stay in use.", {"percentiles"}});
    refused_percentiles_ = settings_.percentiles;
    return meter_->config().metrics.percentiles;
  }
}

std::vector<Warning> BufferMeter::update(const SharedSettings<MeterSettings>& shared) {
  if (!stream_) throw std::invalid_argument("data arrived before any usable caps");
  if (!shared.refresh(settings_, settings_revision_)) return {};
  // Should anything below throw, the next buffer must try again rather than use stale settings.
  const uint64_t revision = std::exchange(settings_revision_, 0);

  std::vector<Warning> warnings;
  const ResolvedSignal resolved =
      resolve_signal(stream_->colour, settings_.overrides, settings_.display);
  const MeterConfig config{resolved.signal,
                           settings_.method,
                           settings_.black_floor_nits,
                           {.scaled = (settings_.metrics & kScaledMetrics) != 0,
                            .spatial = (settings_.metrics & kSpatialMetrics) != 0,
                            .distribution = (settings_.metrics & kDistributionMetrics) != 0,
                            .power = settings_.power,
                            .percentiles = usable_percentiles(warnings)}};
  if (!pool_ || pool_->size() != thread_count(settings_.threads)) {
    meter_.reset();
    pool_.emplace(thread_count(settings_.threads));
  }
  if (!meter_ || meter_->config() != config) meter_.emplace(config, *pool_, instruction_set_);

  conditions_ = {.signal = resolved.signal,
                 .method = settings_.method,
                 .caps_colorimetry = stream_->colorimetry,
                 .caps_rate_hz = stream_->picture_rate_hz,
                 .forced_rate_hz =
                     static_cast<double>(settings_.frame_rate.first) / settings_.frame_rate.second,
                 .black_floor_nits = settings_.black_floor_nits,
                 .time_constants = settings_.time_constants,
                 .thresholds = settings_.thresholds,
                 .declared = stream_->declared};
  settings_revision_ = revision;
  if (std::exchange(last_warning_, resolved.warning) != resolved.warning && resolved.warning)
    warnings.push_back(*resolved.warning);
  return warnings;
}

FrameLight BufferMeter::measure(GstBuffer* buffer) {
  const MappedPicture mapped(buffer, stream_.value(), GST_MAP_READ, settings_.crop);
  conditions_.width_px = mapped.picture().region.width;
  conditions_.height_px = mapped.picture().region.height;
  return meter_.value().measure(mapped.picture());
}

}  // namespace hdrb
