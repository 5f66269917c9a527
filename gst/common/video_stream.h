// A video stream as its caps describe it.
#pragma once

#include <gst/video/video.h>

#include <memory>
#include <string>

#include "colour/resolve.h"
#include "common/handles.h"
#include "programme/reading.h"

namespace hdrb {

// Replaces the colorimetry in a meta once hdrdisplaymap or hdrfalsecolour has converted the
// picture. Comparing caps would not show that: the output may have the same tags as the source.
constexpr const char* kMappedColorimetry = "mapped";

// A caps field for what GStreamer's colorimetry cannot say. It counts only where the colorimetry
// leaves the matrix (for st428, the transfer) unknown, so a converter's own tags overrule it.
constexpr const char* kEncodingField = "color-encoding";
constexpr const char* kLogCurveField = "log-curve";

enum class ColourEncoding {
  ictcp,
  derived,
  constant_luminance,
  dolby_vision_5,
  ycgco,
  ydzdx,
  ipt_c2,
  st428
};

template <>
struct EnumNames<ColourEncoding> {
  static constexpr std::array kNames{"ictcp",          "derived", "constant-luminance",
                                     "dolby-vision-5", "ycgco",   "ydzdx",
                                     "ipt-c2",         "st428"};
};

// A caps field for samples with fewer bits than their format has. They are in its top bits.
constexpr const char* kSignificantBitsField = "significant-bits";

struct VideoStream {
  // Throws std::invalid_argument for caps that are not raw video.
  explicit VideoStream(const GstCaps* caps);

  // The signal that an element after the meter should take this buffer to hold: the meter's own,
  // overrides included, unless the caps have been converted since.
  [[nodiscard]] ResolvedSignal signal_after_meter(const std::optional<Conditions>& measured) const;

  [[nodiscard]] bool has_field_buffers() const {
    return info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;
  }

  [[nodiscard]] bool holds_both_fields(const GstBuffer* buffer) const {
    return info.interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED ||
           (info.interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED &&
            GST_BUFFER_FLAG_IS_SET(buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED));
  }

  // Its colorimetry and chroma site are not to be trusted: libgstvideo fills in defaults, and
  // resets all of the colorimetry when the matrix is unknown.
  GstVideoInfo info{};
  std::string colorimetry;  // the caps' own string, or empty
  StreamColour colour;
  bool chroma_on_left = true;
  bool chroma_on_top = false;
  double picture_rate_hz = 0.0;  // the field rate for alternate fields; 0 is unknown
  DeclaredLight declared;

 private:
  void narrow_to_significant_bits(int bits);

  std::shared_ptr<const GstVideoFormatInfo> narrowed_format_;  // `info` points to it, if it is set
};

}  // namespace hdrb
