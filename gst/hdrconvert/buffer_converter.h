// Converts and softens one stream's buffers. Only the streaming thread uses it.
#pragma once

#include <functional>
#include <optional>

#include "common/mapped_picture.h"
#include "common/source_signal.h"
#include "common/video_stream.h"
#include "convert/picture_converter.h"
#include "convert/softener.h"
#include "hdrconvert/convert_settings.h"
#include "measure/frame_meter.h"

GST_DEBUG_CATEGORY_EXTERN(hdr_convert_debug);

namespace hdrb {

// Its functions throw std::invalid_argument for what cannot be converted.
class BufferConverter {
 public:
  // Gives a buffer of the output's caps, with the input's times and meta.
  using Allocate = std::function<BufferPtr()>;

  struct Output {
    BufferPtr buffer;  // the input itself, if there is nothing to change
    double gain_stops;
  };

  explicit BufferConverter(GstElement* element) : element_(element) {}

  void set_caps(const GstCaps* input, const GstCaps* output);
  void set_downstream_reads_video_meta(bool reads) { downstream_reads_video_meta_ = reads; }

  Output convert(const ConvertSettings& settings, GstBuffer* input, const FrameTime& time,
                 const Allocate& allocate);
  // At a seek, and at the end of the stream.
  void restart_softening();

 private:
  struct Streams {
    VideoStream input;
    VideoStream output;
  };

  Conversion conversion_for(const ConvertSettings& settings, GstBuffer* input);
  void prepare(const Conversion& conversion, int threads);
  [[nodiscard]] bool keeps_codes(const Picture& source) const;
  [[nodiscard]] bool can_pass(GstBuffer* input) const;
  void render(const MappedPicture& source, double gain_stops, GstBuffer* output);
  double mean_nits(GstBuffer* buffer);
  void post_softening(const Softening& softening, bool has_ended) const;

  GstElement* element_;
  InstructionSet instruction_set_ = chosen_instruction_set();
  std::optional<Streams> streams_;
  bool downstream_reads_video_meta_ = false;
  SourceSignal source_signal_;
  std::optional<DeclaredLight> warned_of_light_;
  std::optional<WorkerPool> pool_;
  std::optional<PictureConverter> converter_;
  std::optional<FrameMeter> meter_;
  Softener softener_;
};

}  // namespace hdrb
