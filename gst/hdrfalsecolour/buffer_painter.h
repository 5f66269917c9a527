// From a source buffer to one in false colour. It belongs to the streaming thread.
#pragma once

#include <optional>
#include <string>

#include "base/warning.h"
#include "common/orientation_tags.h"
#include "common/video_stream.h"
#include "falsecolour/false_colour_painter.h"
#include "panel/legend.h"

GST_DEBUG_CATEGORY_EXTERN(hdr_false_colour_debug);

namespace hdrb {

struct FalseColourSettings {
  std::string levels = kDefaultLevels;
  bool legend = true;
  unsigned threads = 1;
};

// Its functions throw std::invalid_argument for what cannot be painted.
class BufferPainter {
 public:
  explicit BufferPainter(GstElement* element) : element_(element) {}

  void set_caps(const GstCaps* input, const GstCaps* output);
  // Only for serialized events.
  void follow(GstEvent* event) { orientation_tags_.follow(event); }
  void paint(const FalseColourSettings& settings, GstBuffer* input, GstBuffer* output);

 private:
  void use_levels(const std::string& levels);
  FalseColourPainter& painter_for(GstBuffer* input, int threads);
  Inset legend_for(const Picture& source);

  GstElement* element_;
  std::optional<VideoStream> input_;
  std::optional<VideoStream> output_;
  std::optional<Warning> signal_warning_;
  std::optional<WorkerPool> pool_;
  std::optional<FalseColourPainter> painter_;
  std::string levels_ = kDefaultLevels;
  ColourBands colours_ = parse_levels(levels_);

  OrientationTags orientation_tags_;
  std::optional<Lettering> lettering_;
  std::optional<Stage> legend_stage_;  // that `legend_` was drawn for
  LegendImage legend_;
};

}  // namespace hdrb
