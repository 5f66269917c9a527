#include "hdrbrightness/buffer_meter.h"

#include <fmt/core.h>

#include <utility>

#include "common/mapped_picture.h"
#include "measure/metrics.h"
#include "programme/figures.h"

namespace hdrb {
namespace {

// A typing error on air must not stop the picture.
template <class Parsed, class Parse>
void parse_or_keep(const char* property, const std::string& text, Parse parse, Parsed& parsed,
                   std::vector<Warning>& warnings) {
  if (std::exchange(parsed.text, text) == text) return;
  try {
    parsed.value = parse(text);
  } catch (const std::invalid_argument& error) {
    warnings.push_back(
        {fmt::format("{}. The earlier ones stay in use.", error.what()), {property}});
  }
}

}  // namespace

BufferMeter::BufferMeter(InstructionSet instruction_set, const MeterSettings& settings)
    : instruction_set_(instruction_set),
      settings_(settings),
      percentiles_{settings.percentiles, parse_percentiles(settings.percentiles)} {
  limits_ = {settings.limits, usable_limits(settings.limits)};
}

void BufferMeter::set_caps(const GstCaps* caps) {
  stream_.emplace(caps);
  settings_revision_ = 0;
}

Limits BufferMeter::usable_limits(const std::string& text) const {
  Limits limits = parse_limits(text);
  check_limits_can_be_measured(limits, settings_.method, settings_.row_step);
  return limits;
}

MeterConfig BufferMeter::config_for(const Signal& signal) const {
  MeterConfig config{.signal = signal,
                     .method = settings_.method,
                     .black_floor_nits = settings_.black_floor_nits,
                     .metrics = {.scaled = (settings_.metrics & kScaledMetrics) != 0,
                                 .spatial = (settings_.metrics & kSpatialMetrics) != 0,
                                 .distribution = (settings_.metrics & kDistributionMetrics) != 0,
                                 .st2094_40 = (settings_.metrics & kSceneMetrics) != 0,
                                 .power = settings_.power,
                                 .percentiles = percentiles_.value},
                     .row_step = settings_.row_step,
                     .picture_change = settings_.shots};
  switch_on_for_limits(limits_.value, config);
  config.picture_change |= config.metrics.st2094_40;  // those statistics are for each shot
  return config;
}

std::vector<Warning> BufferMeter::update(const SharedSettings<MeterSettings>& shared) {
  if (!stream_) throw std::invalid_argument("data arrived before any usable caps");
  if (!shared.refresh(settings_, settings_revision_)) return {};
  // Should anything below throw, the next buffer must try again rather than use stale settings.
  const uint64_t revision = std::exchange(settings_revision_, 0);

  std::vector<Warning> warnings;
  const ResolvedSignal resolved =
      resolve_signal(stream_->colour, settings_.overrides, settings_.display);
  parse_or_keep("percentiles", settings_.percentiles, parse_percentiles, percentiles_, warnings);
  parse_or_keep(
      "limits", settings_.limits, [this](const std::string& text) { return usable_limits(text); },
      limits_, warnings);
  const MeterConfig config = config_for(resolved.signal);
  // A splice to another signal needs a new meter, and is a cut like any other.
  std::optional<Thumbnail> previous;
  if (meter_ && config.picture_change) previous = meter_->previous_picture();
  if (!pool_ || pool_->size() != thread_count(settings_.threads)) {
    meter_.reset();
    pool_.emplace(thread_count(settings_.threads));
  }
  if (!meter_ || meter_->config() != config) meter_.emplace(config, *pool_, instruction_set_);
  meter_->set_previous_picture(previous);

  conditions_ = {.signal = resolved.signal,
                 .method = settings_.method,
                 .row_step = settings_.row_step,
                 .caps_colorimetry = stream_->colorimetry,
                 .caps_rate_hz = stream_->picture_rate_hz,
                 .forced_rate_hz =
                     static_cast<double>(settings_.frame_rate.first) / settings_.frame_rate.second,
                 .field_coded = stream_->has_field_buffers(),
                 .black_floor_nits = settings_.black_floor_nits,
                 .programme = settings_.programme,
                 .declared = stream_->declared};
  conditions_.programme.limits = limits_.value;
  settings_revision_ = revision;
  if (std::exchange(last_warning_, resolved.warning) != resolved.warning && resolved.warning)
    warnings.push_back(*resolved.warning);
  return warnings;
}

void BufferMeter::forget_previous_picture() {
  if (meter_) meter_->forget_previous_picture();
}

FrameLight BufferMeter::measure(GstBuffer* buffer) {
  const MappedPicture mapped(buffer, stream_.value(), GST_MAP_READ, settings_.crop);
  conditions_.width_px = mapped.picture().region.width;
  conditions_.height_px = mapped.picture().region.height;
  return meter_.value().measure(mapped.picture());
}

}  // namespace hdrb
