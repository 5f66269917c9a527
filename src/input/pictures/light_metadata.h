// The content light level and the mastering display, wherever a file has them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

namespace hdrb {

struct ContentLight {
  uint16_t max_cll_nits = 0;  // 0 is unknown
  uint16_t max_fall_nits = 0;

  bool operator==(const ContentLight&) const = default;
};

// In the steps of SMPTE ST 2086, which GStreamer and PNG also use.
struct MasteringDisplay {
  static constexpr double kStepsPerChromaticity = 50000;
  static constexpr double kStepsPerNit = 10000;

  std::array<uint16_t, 8> xy_steps{};  // of red, green, blue and white
  uint32_t peak_steps = 0;
  uint32_t black_steps = 0;

  bool operator==(const MasteringDisplay&) const = default;
};

struct LightMetadata {
  std::optional<ContentLight> content{};
  std::optional<MasteringDisplay> display{};

  // These take FFmpeg's side data. Null, or side data without values, changes nothing.
  void read_content_light(const uint8_t* side_data);
  void read_mastering_display(const uint8_t* side_data);
  // These take the content of PNG's cLLI and mDCV chunks.
  void read_png_content_light(std::span<const uint8_t> chunk);
  void read_png_mastering_display(std::span<const uint8_t> chunk);
  // These take the content of the clli and mdcv boxes, which are laid out as H.265's SEI.
  void read_content_light_box(std::span<const uint8_t> box);
  void read_mastering_display_box(std::span<const uint8_t> box);

  // This one's values, and the other's where this has none.
  [[nodiscard]] LightMetadata over(const LightMetadata& other) const {
    return {content ? content : other.content, display ? display : other.display};
  }

  bool operator==(const LightMetadata&) const = default;
};

}  // namespace hdrb
