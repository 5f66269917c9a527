#include "hdrbrightnessoverlay/overlay.h"

#include <utility>

#include "common/faults.h"
#include "common/meta.h"
#include "common/source_signal.h"
#include "hdrbrightnessoverlay/blending.h"

#define GST_CAT_DEFAULT hdr_brightness_overlay_debug

namespace hdrb {

void Overlay::set_caps(const GstCaps* caps) {
  GST_INFO_OBJECT(element_, "caps %" GST_PTR_FORMAT, caps);
  stream_.emplace(caps);
}

void Overlay::handle_event(GstEvent* event) {
  if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP) {
    GST_INFO_OBJECT(element_, "flushed: the graph starts again");
    cadence_ = {};
    jump_alarm_ = {};
    history_ = History(history_.length_s());
  }
  orientation_tags_.handle_event(event);
}

void Overlay::draw(const OverlaySettings& settings, GstBuffer* buffer) {
  const VideoStream& stream = stream_.value();
  const std::optional<Reading> reading = reading_from_meta(buffer);
  const std::optional<Conditions> conditions = conditions_from_meta(buffer);
  add_reading(buffer, reading, conditions ? conditions->forced_rate_hz : 0.0,
              settings.panel.history_s);
  if (settings.silent) return;
  if (!reading && !std::exchange(warned_of_no_meta_, true)) {
    post_warning(
        GST_ELEMENT(element_),
        {"The video carries no measurement: put hdrbrightness before hdrbrightnessoverlay."});
  }

  PanelConfig config = settings.panel;
  {
    // Mapping for writing copies a shared picture, so that waits until there is something to draw.
    const MappedPicture shape(buffer, stream, GST_MAP_READ);
    config.placement.region = shape.picture().region;
    config.placement.pixel_aspect = shape.picture().pixel_aspect;
    config.format = layer_format(shape.picture(), stream.signal_after_meter(conditions).signal);
  }
  config.placement.orientation = orientation_tags_.orientation();
  if (config_ != config) use_config(config);
  if (!panel_) return;
  const ProgrammeSettings defaults;
  CodeLayer& layer = panel_->show(
      {reading, conditions ? conditions->programme : defaults, jump_alarm_.is_raised(), history_});
  blend_layer(layer, panel_->region(), MappedPicture(buffer, stream, GST_MAP_READWRITE));
}

void Overlay::use_config(const PanelConfig& config) {
  panel_ = Panel::create(config, text_renderer_);
  config_ = config;
  if (!panel_) {
    GST_INFO_OBJECT(element_, "the picture is too small for the panel");
    return;
  }
  const Region& region = panel_->region();
  GST_INFO_OBJECT(element_, "a %dx%d panel at %d,%d, in %s; %s", region.width, region.height,
                  region.x, region.y, describe_signal(config.format.signal).c_str(),
                  text_renderer_.has_fonts() ? "the system's fonts" : "built-in letters");
}

void Overlay::add_reading(GstBuffer* buffer, const std::optional<Reading>& reading,
                          double forced_rate_hz, double history_s) {
  if (history_.length_s() != history_s) history_ = History(history_s);
  const double rate_hz = cadence_
                             .next(frame_time(buffer, element_->segment),
                                   stream_.value().picture_rate_hz, forced_rate_hz)
                             .hz;
  history_.add(reading ? std::optional(History::Column{reading->il, reading->il, reading->til})
                       : std::nullopt,
               1.0 / rate_hz);
  jump_alarm_.feed(reading, 1.0 / rate_hz);
}

}  // namespace hdrb
