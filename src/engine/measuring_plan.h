// The one place where settings are checked, against each other and against the video.
#pragma once

#include <optional>
#include <vector>

#include "engine/settings.h"
#include "engine/video_frame.h"

namespace hdrb {

// All that a frame's measurement depends on, besides its samples.
struct FrameShape {
  explicit FrameShape(const VideoFrame& frame)
      : format(frame.format),
        width_px(frame.picture.region.width),
        height_px(frame.picture.region.height),
        is_field(frame.rows != FrameRows::all) {}

  VideoFormat format;
  int width_px;
  int height_px;
  bool is_field;

  bool operator==(const FrameShape&) const = default;
};

// How frames of one shape are measured.
struct MeasuringPlan {
  MeterSettings settings{};  // those in use, which may not be all that were asked for
  MeterConfig config{};
  Conditions conditions{};          // without the size
  std::vector<Warning> warnings{};  // of guessed tags, and of settings that are not in use
};

// Throws std::invalid_argument if they do not go together for any video.
void check_settings(const MeterSettings& settings);
// For how long before a frame the meter must have run to give it the fields that it always would.
double lead_in_s(const MeterSettings& settings);

// Throws std::invalid_argument if the video cannot be measured, or not with these settings.
MeasuringPlan plan_measuring(const MeterSettings& settings, const FrameShape& shape);
// For video that is playing, and must not stop. A setting that cannot be used keeps its `earlier`
// value, or else takes its default, and gets a warning. It throws only for the video's own sake.
MeasuringPlan plan_measuring(const MeterSettings& wanted, const FrameShape& shape,
                             const MeterSettings& earlier);

// The picture less `crop`, which is in a frame's pixels, and must leave something of it.
Picture cropped(Picture picture, const Margins& crop, FrameRows rows);

}  // namespace hdrb
