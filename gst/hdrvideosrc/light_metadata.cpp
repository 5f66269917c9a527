#include "hdrvideosrc/light_metadata.h"

extern "C" {
#include <libavutil/mastering_display_metadata.h>
}

#include <gst/video/video.h>

#include <algorithm>
#include <cmath>

#include "common/handles.h"
#include "hdrvideosrc/byte_order.h"

namespace hdrb {
namespace {

// The units of SMPTE ST 2086, which GStreamer and PNG use.
constexpr double kStepsPerChromaticity = 50000;
constexpr double kStepsPerNit = 10000;

template <class Whole>
Whole in_steps(double value, double steps_per_unit) {
  const double steps = value > 0.0 ? std::round(value * steps_per_unit) : 0.0;
  return static_cast<Whole>(std::min<double>(steps, static_cast<Whole>(-1)));
}

void set_content_light(std::string& text, double max_cll_nits, double max_fall_nits) {
  GstVideoContentLightLevel level{};
  level.max_content_light_level = in_steps<guint16>(max_cll_nits, 1);
  level.max_frame_average_light_level = in_steps<guint16>(max_fall_nits, 1);
  if (max_cll_nits > 0 || max_fall_nits > 0)
    text = take_string(gst_video_content_light_level_to_string(&level));
}

}  // namespace

void LightMetadata::read_content_light(const uint8_t* side_data) {
  if (const auto* light = reinterpret_cast<const AVContentLightMetadata*>(side_data))
    set_content_light(content_light_level, light->MaxCLL, light->MaxFALL);
}

void LightMetadata::read_mastering_display(const uint8_t* side_data) {
  const auto* display = reinterpret_cast<const AVMasteringDisplayMetadata*>(side_data);
  if (display == nullptr || (display->has_primaries == 0 && display->has_luminance == 0)) return;
  const auto point = [](const AVRational* xy) {
    return GstVideoMasteringDisplayInfoCoordinates{
        in_steps<guint16>(av_q2d(xy[0]), kStepsPerChromaticity),
        in_steps<guint16>(av_q2d(xy[1]), kStepsPerChromaticity)};
  };
  GstVideoMasteringDisplayInfo info{};
  if (display->has_primaries != 0) {
    for (int c = 0; c < 3; ++c) info.display_primaries[c] = point(display->display_primaries[c]);
    info.white_point = point(display->white_point);
  }
  if (display->has_luminance != 0) {
    info.max_display_mastering_luminance =
        in_steps<guint32>(av_q2d(display->max_luminance), kStepsPerNit);
    info.min_display_mastering_luminance =
        in_steps<guint32>(av_q2d(display->min_luminance), kStepsPerNit);
  }
  mastering_display = take_string(gst_video_mastering_display_info_to_string(&info));
}

void LightMetadata::read_png_content_light(std::span<const uint8_t> chunk) {
  if (chunk.size() != 8) return;
  set_content_light(content_light_level, big_endian_32(&chunk[0]) / kStepsPerNit,
                    big_endian_32(&chunk[4]) / kStepsPerNit);
}

void LightMetadata::read_png_mastering_display(std::span<const uint8_t> chunk) {
  if (chunk.size() != 24) return;
  const auto point = [chunk](size_t index) {
    return GstVideoMasteringDisplayInfoCoordinates{big_endian_16(&chunk[4 * index]),
                                                   big_endian_16(&chunk[4 * index + 2])};
  };
  GstVideoMasteringDisplayInfo info{};
  for (size_t c = 0; c < 3; ++c) info.display_primaries[c] = point(c);
  info.white_point = point(3);
  info.max_display_mastering_luminance = big_endian_32(&chunk[16]);
  info.min_display_mastering_luminance = big_endian_32(&chunk[20]);
  mastering_display = take_string(gst_video_mastering_display_info_to_string(&info));
}

LightMetadata LightMetadata::over(const LightMetadata& other) const {
  return {content_light_level.empty() ? other.content_light_level : content_light_level,
          mastering_display.empty() ? other.mastering_display : mastering_display};
}

}  // namespace hdrb
