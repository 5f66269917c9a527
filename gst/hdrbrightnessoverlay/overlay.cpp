#include "hdrbrightnessoverlay/overlay.h"

#include "common/structures.h"
#include "hdrbrightnessoverlay/blending.h"

namespace hdrb {
namespace {

std::optional<Orientation> tagged_orientation(GstTagList* tags) {
  GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
  if (!gst_video_orientation_from_tag(tags, &method)) return std::nullopt;
  switch (method) {
    case GST_VIDEO_ORIENTATION_90R: return Orientation{.mirrors_y = true, .transposes = true};
    case GST_VIDEO_ORIENTATION_180: return Orientation{.mirrors_x = true, .mirrors_y = true};
    case GST_VIDEO_ORIENTATION_90L: return Orientation{.mirrors_x = true, .transposes = true};
    case GST_VIDEO_ORIENTATION_HORIZ: return Orientation{.mirrors_x = true};
    case GST_VIDEO_ORIENTATION_VERT: return Orientation{.mirrors_y = true};
    case GST_VIDEO_ORIENTATION_UL_LR: return Orientation{.transposes = true};
    case GST_VIDEO_ORIENTATION_UR_LL: return Orientation{true, true, true};
    default: return Orientation{};
  }
}

}  // namespace

void Overlay::follow(GstEvent* event) {
  if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP) {
    cadence_ = {};
    history_ = History(history_.length_s());
  } else if (GST_EVENT_TYPE(event) == GST_EVENT_STREAM_START) {
    stream_orientation_.reset();
    global_orientation_.reset();
  } else if (GST_EVENT_TYPE(event) == GST_EVENT_TAG) {
    GstTagList* tags = nullptr;
    gst_event_parse_tag(event, &tags);
    if (const std::optional<Orientation> orientation = tagged_orientation(tags)) {
      (gst_tag_list_get_scope(tags) == GST_TAG_SCOPE_STREAM ? stream_orientation_
                                                            : global_orientation_) = orientation;
    }
  }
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
  config.stage.orientation =
      stream_orientation_.value_or(global_orientation_.value_or(Orientation{}));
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
