#include "input/pictures/light_metadata.h"

extern "C" {
#include <libavutil/mastering_display_metadata.h>
}

#include <algorithm>
#include <cmath>

#include "input/bytes/byte_order.h"

namespace hdrb {
namespace {

template <class Whole>
Whole in_steps(double value, double steps_per_unit) {
  const double steps = value > 0.0 ? std::round(value * steps_per_unit) : 0.0;
  return static_cast<Whole>(std::min<double>(steps, static_cast<Whole>(-1)));
}

void set_content_light(LightMetadata& light, double max_cll_nits, double max_fall_nits) {
  if (max_cll_nits > 0 || max_fall_nits > 0)
    light.content = {in_steps<uint16_t>(max_cll_nits, 1), in_steps<uint16_t>(max_fall_nits, 1)};
}

}  // namespace

void LightMetadata::read_content_light(const uint8_t* side_data) {
  if (const auto* light = reinterpret_cast<const AVContentLightMetadata*>(side_data))
    set_content_light(*this, light->MaxCLL, light->MaxFALL);
}

void LightMetadata::read_mastering_display(const uint8_t* side_data) {
  const auto* stated = reinterpret_cast<const AVMasteringDisplayMetadata*>(side_data);
  if (stated == nullptr || (stated->has_primaries == 0 && stated->has_luminance == 0)) return;
  MasteringDisplay read;
  for (size_t i = 0; i < read.xy_steps.size() && stated->has_primaries != 0; ++i) {
    const AVRational* point = i < 6 ? stated->display_primaries[i / 2] : stated->white_point;
    read.xy_steps[i] =
        in_steps<uint16_t>(av_q2d(point[i % 2]), MasteringDisplay::kStepsPerChromaticity);
  }
  if (stated->has_luminance != 0) {
    read.peak_steps =
        in_steps<uint32_t>(av_q2d(stated->max_luminance), MasteringDisplay::kStepsPerNit);
    read.black_steps =
        in_steps<uint32_t>(av_q2d(stated->min_luminance), MasteringDisplay::kStepsPerNit);
  }
  display = read;
}

void LightMetadata::read_png_content_light(std::span<const uint8_t> chunk) {
  if (chunk.size() != 8) return;
  set_content_light(*this, big_endian_32(&chunk[0]) / MasteringDisplay::kStepsPerNit,
                    big_endian_32(&chunk[4]) / MasteringDisplay::kStepsPerNit);
}

void LightMetadata::read_png_mastering_display(std::span<const uint8_t> chunk) {
  if (chunk.size() != 24) return;
  MasteringDisplay read{.peak_steps = big_endian_32(&chunk[16]),
                        .black_steps = big_endian_32(&chunk[20])};
  for (size_t i = 0; i < read.xy_steps.size(); ++i) read.xy_steps[i] = big_endian_16(&chunk[2 * i]);
  display = read;
}

void LightMetadata::read_content_light_box(std::span<const uint8_t> box) {
  if (box.size() >= 4) set_content_light(*this, big_endian_16(&box[0]), big_endian_16(&box[2]));
}

void LightMetadata::read_mastering_display_box(std::span<const uint8_t> box) {
  if (box.size() != 24) return;
  std::array<uint8_t, 24> as_in_png{};
  std::ranges::copy(box, as_in_png.begin());
  std::rotate(as_in_png.begin(), as_in_png.begin() + 8, as_in_png.begin() + 12);  // red came third
  read_png_mastering_display(as_in_png);
}

}  // namespace hdrb
