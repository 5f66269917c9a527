// The content light level and the mastering display, wherever a file has them.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace hdrb {

// Each member holds the text of its caps field, or is empty.
struct LightMetadata {
  std::string content_light_level;
  std::string mastering_display;

  // These take FFmpeg's side data. Null, or side data without values, changes nothing.
  void read_content_light(const uint8_t* side_data);
  void read_mastering_display(const uint8_t* side_data);
  // These take the content of PNG's cLLI and mDCV chunks.
  void read_png_content_light(std::span<const uint8_t> chunk);
  void read_png_mastering_display(std::span<const uint8_t> chunk);

  // This one's values, and the other's where this has none.
  [[nodiscard]] LightMetadata over(const LightMetadata& other) const;

  bool operator==(const LightMetadata&) const = default;
};

}  // namespace hdrb
