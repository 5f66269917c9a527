#include "input/pictures/gain_map.h"

#include <algorithm>
#include <array>

#include "input/bytes/byte_order.h"

namespace hdrb {
namespace {

// The NumberOfImages in a TIFF directory.
uint64_t multi_picture_count(std::string_view tiff) {
  constexpr uint64_t kCountTag = 0xB001;
  const auto number = [tiff](uint64_t at, size_t bytes) {
    const std::string_view field = tiff.substr(std::min<uint64_t>(at, tiff.size()), bytes);
    return tiff.starts_with("II") ? little_endian(field) : big_endian(field);
  };
  const uint64_t directory = number(4, 4);
  for (uint64_t entry = 0; entry < number(directory, 2); ++entry) {
    const uint64_t at = directory + 2 + 12 * entry;
    if (number(at, 2) == kCountTag) return number(at + 8, 4);
  }
  return 0;
}

}  // namespace

bool mentions_gain_map(std::string_view picture) {
  // ISO 21496-1's; Adobe's, which Google's Ultra HDR uses; and Apple's two.
  constexpr std::array<std::string_view, 4> kNames{
      "urn:iso:std:iso:ts:21496:-1", "ns.adobe.com/hdr-gain-map/", "ns.apple.com/HDRGainMap/",
      "apple:photo:2020:aux:hdrgainmap"};
  return std::ranges::any_of(kNames, [picture](std::string_view name) {
    return picture.find(name) != std::string_view::npos;
  });
}

uint64_t jpeg_companion_count(std::string_view jpeg) {
  constexpr uint64_t kStartOfImage = 0xFFD8;
  constexpr uint64_t kStartOfScan = 0xFFDA;
  constexpr uint64_t kApp2 = 0xFFE2;
  ByteFields fields{jpeg};
  if (fields.number(2) != kStartOfImage) return 0;
  for (uint64_t marker = 0; (marker = fields.number(2)) > 0xFF00 && marker != kStartOfScan;) {
    ByteFields segment{fields.take(fields.number(2) - 2)};
    if (marker == kApp2 && segment.take(4).starts_with("MPF"))
      return std::max<uint64_t>(multi_picture_count(segment.rest), 1) - 1;
  }
  return 0;
}

}  // namespace hdrb
