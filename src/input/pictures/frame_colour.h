// Combines the container's and the stream's colour tags for a frame.
#pragma once

#include "colour/stated_colour.h"
#include "input/pictures/stream_headers.h"

namespace hdrb {

struct FrameColour {
  StatedColour codes;
  std::optional<Warning> warning;
  bool container_is_outdated = false;  // none of its tags apply to this frame
};

// A file that was joined without encoding keeps the container's tags of its first piece. So once
// the stream has agreed with them, they apply only while it says the same.
class ColourJudge {
 public:
  // A value that the decoder only assumes is used only if neither of them states one.
  FrameColour judge(const AVFrame& frame, const Track& track, const HeaderFacts& headers);

 private:
  bool outdates_container(const ColourStatements& stated);

  std::optional<ColourStatements> agreed_;
};

// Decoders of AV1 name a Y'CbCr format for planes that are G, B and R.
void relabel_identity_matrix(AVFrame& frame, const Track& track);

AVChromaLocation chroma_location(const AVFrame& frame, const Track& track);

// Whether the container's configuration record or the frame's own RPU says profile 5.
bool has_dolby_vision_5(const AVFrame& frame, bool container_says_so);

// Whether the codec has its own syntax for signalling colour and interlacing.
bool signals_colour_and_interlacing(AVCodecID codec);

}  // namespace hdrb
