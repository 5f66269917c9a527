// Paints a buffer in false colour. Only the streaming thread uses it.
#pragma once

#include <optional>
#include <string>

#include "common/orientation_tags.h"
#include "common/source_signal.h"
#include "common/video_stream.h"
#include "falsecolour/false_colour_painter.h"
#include "hdrfalsecolour/false_colour_settings.h"
#include "panel/legend.h"

GST_DEBUG_CATEGORY_EXTERN(hdr_false_colour_debug);

namespace hdrb {

// Its functions throw std::invalid_argument for what cannot be painted.
class BufferPainter {
 public:
  explicit BufferPainter(GstElement* element) : element_(element) {}

  void set_caps(const GstCaps* input, const GstCaps* output);
  // Only for serialized events.
  void handle_event(GstEvent* event) { orientation_tags_.handle_event(event); }
  void paint(const FalseColourSettings& settings, GstBuffer* input, GstBuffer* output);

 private:
  void use_levels(const std::string& levels);
  FalseColourPainter& painter_for(GstBuffer* input, int threads);
  Inset legend_for(const Picture& source);

  GstElement* element_;
  std::optional<VideoStream> input_;
  std::optional<VideoStream> output_;
  SourceSignal source_signal_;
  std::optional<WorkerPool> pool_;
  std::optional<FalseColourPainter> painter_;
  std::string levels_ = kDefaultLevels;
  ColourBands colours_ = parse_levels(levels_);

  OrientationTags orientation_tags_;
  std::optional<TextRenderer> text_renderer_;
  std::optional<PlacementConfig> legend_config_;  // that `legend_` was drawn for
  LegendImage legend_;
};

}  // namespace hdrb
