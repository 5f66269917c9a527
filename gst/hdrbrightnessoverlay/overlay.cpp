#include "hdrbrightnessoverlay/overlay.h"

#include "common/structures.h"
#include "hdrbrightnessoverlay/blending.h"

namespace hdrb {

void Overlay::follow(GstEvent* event) {
  if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP) {
    cadence_ = {};
    history_ = History(history_.length_s());
  }
  orientation_tags_.follow(event);
}

void Overlay::draw(const OverlaySettings& settings, GstBuffer* buffer) {
  const VideoStream& stream = stream_.value();
  const std::optional<Reading> reading = reading_from_meta(buffer);
  const std::optional<Conditions> conditions = conditions_from_meta(buffer);
  record(buffer, reading, conditions ? conditions->forced_rate_hz : 0.0, settings.panel.history_s);
  if (settings.silent) return;
  if (!reading && !std::exchange(warned_of_no_meta_, true)) {
    post_warning(
        GST_ELEMENT(element_),
        {"The video carries no measurement: put hdrbrightness before hdrbrightnessoverlay."});
  }

  PanelConfig config = settings.panel;
  {
    // Only for reading until there is something to draw, since writing copies a shared picture.
    const MappedPicture shape(buffer, stream, GST_MAP_READ);
    config.stage.region = shape.picture().region;
    config.stage.pixel_aspect = shape.picture().pixel_aspect;
    config.format = layer_format(shape.picture(), stream.signal_after_meter(conditions).signal);
  }
  config.stage.orientation = orientation_tags_.orientation();
  if (config_ != config) {
    panel_ = Panel::create(config, lettering_);
    config_ = config;
  }
  if (!panel_) return;
  const CodeLayer& layer = panel_->show(
      {reading, conditions ? conditions->programme.thresholds : JumpThresholds{}, history_});
  blend_layer(layer, panel_->region(), MappedPicture(buffer, stream, GST_MAP_READWRITE));
}

void Overlay::record(GstBuffer* buffer, const std::optional<Reading>& reading,
                     double forced_rate_hz, double history_s) {
  if (history_.length_s() != history_s) history_ = History(history_s);
  const double rate_hz = cadence_
                             .next(frame_time(buffer, element_->segment),
                                   stream_.value().picture_rate_hz, forced_rate_hz)
                             .hz;
  history_.add(reading ? std::optional(History::Column{reading->il, reading->il, reading->til})
                       : std::nullopt,
               1.0 / rate_hz);
}

}  // namespace hdrb
