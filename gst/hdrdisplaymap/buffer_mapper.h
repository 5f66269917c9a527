// Converts a buffer for the target display. Only the streaming thread uses it.
#pragma once

#include "common/source_signal.h"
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

  GstElement* element_;
  VideoStream input_;
  VideoStream output_;
  Signal output_signal_;
  InstructionSet instruction_set_ = chosen_instruction_set();
  SourceSignal source_signal_;
  bool warned_of_peak_ = false;
  std::optional<WorkerPool> pool_;
  std::optional<DisplayMapper> mapper_;
};

}  // namespace hdrb
