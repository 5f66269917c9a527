// The overlay's state between start and stop. It belongs to the streaming thread.
#pragma once

#include <gst/base/gstbasetransform.h>

#include <memory>
#include <optional>

#include "common/orientation_tags.h"
#include "common/video_stream.h"
#include "hdrbrightnessoverlay/overlay_settings.h"
#include "panel/jump_alarm.h"
#include "programme/cadence.h"

GST_DEBUG_CATEGORY_EXTERN(hdr_brightness_overlay_debug);

namespace hdrb {

// Its functions throw std::invalid_argument for video that cannot be drawn on.
class Overlay {
 public:
  explicit Overlay(GstBaseTransform* element) : element_(element) {}

  void set_caps(const GstCaps* caps);
  // Only for serialized events.
  void handle_event(GstEvent* event);
  void draw(const OverlaySettings& settings, GstBuffer* buffer);

 private:
  void use_config(const PanelConfig& config);
  void add_reading(GstBuffer* buffer, const std::optional<Reading>& reading, double forced_rate_hz,
                   double history_s);

  GstBaseTransform* element_;
  std::optional<VideoStream> stream_;
  OrientationTags orientation_tags_;
  Cadence cadence_;
  History history_{0.0};
  JumpAlarm jump_alarm_;
  bool warned_of_no_meta_ = false;
  TextRenderer text_renderer_;
  std::optional<PanelConfig> config_;
  std::unique_ptr<Panel> panel_;
};

}  // namespace hdrb
