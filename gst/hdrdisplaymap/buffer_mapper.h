// From a source buffer to a target display's. It belongs to the streaming thread.
#pragma once

#include "common/video_stream.h"
#include "display/display_mapper.h"
#include "hdrdisplaymap/map_settings.h"

GST_DEBUG_CATEGORY_EXTERN(hdr_display_map_debug);

namespace hdrb {

// Its functions throw std::invalid_argument for what cannot be mapped.
class BufferMapper {
 public:
  BufferMapper(GstElement* element, const GstCaps* input, const GstCaps* output);

  void map(const MapSettings& settings, GstBuffer* input, GstBuffer* output);

 private:
  MapConfig config_for(const MapSettings& settings, GstBuffer* input);
  double source_peak_nits(const Signal& source);
  void start_mapper(const MapConfig& config);
  void warn_once(const std::optional<Warning>& warning, std::optional<Warning>& last);

  GstElement* element_;
  VideoStream input_;
  VideoStream output_;
  Signal output_signal_;
  InstructionSet instruction_set_ = chosen_instruction_set();
  std::optional<Warning> signal_warning_;
  std::optional<Warning> peak_warning_;
  std::optional<WorkerPool> pool_;
  std::optional<DisplayMapper> mapper_;
};

}  // namespace hdrb
