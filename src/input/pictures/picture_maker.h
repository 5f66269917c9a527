// Gives each decoded frame its time, its timecode and its format.
#pragma once

#include <optional>

#include "input/pictures/decoder.h"
#include "input/pictures/frame_colour.h"
#include "input/pictures/source_picture.h"
#include "input/pictures/stream_headers.h"

namespace hdrb {

class PictureMaker {
 public:
  explicit PictureMaker(const ReadContext& context) : context_(context) {}

  // Nothing for a frame that an edit list leaves out or, after a seek, whose time is not known.
  std::optional<SourcePicture> make(DecodedFrame decoded, const Track& track,
                                    const HeaderFacts& headers, const SourceTraits& traits);

  // What follows is another video, which inherits no metadata from the previous one.
  void note_splice();
  void note_seek(bool from_start);
  // Frames have been passed over, so the next one cannot be timed by counting.
  void note_skip() { next_time_ns_.reset(); }

  // The packet timestamp at which stream time is 0.
  [[nodiscard]] int64_t origin_ns() const { return origin_ns_.value_or(0); }

 private:
  std::optional<int64_t> stated_time_ns(const AVFrame& frame, const Track& track,
                                        const SourceTraits& traits);
  PictureFormat format_of(const DecodedFrame& decoded, const Track& track,
                          const HeaderFacts& headers, AVRational rate);

  const ReadContext& context_;
  std::optional<int64_t> origin_ns_;
  std::optional<int64_t> next_time_ns_ = 0;  // for a frame that has none
  bool frames_have_pts_ = false;
  bool spliced_ = false;
  // These are remembered, because a stream may state them only on some frames.
  LightMetadata light_;
  std::optional<LightMetadata> first_light_;
  std::string orientation_;
  ColourJudge colour_judge_;
  TimecodeCounter timecodes_;
};

}  // namespace hdrb
