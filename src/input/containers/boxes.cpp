#include "input/containers/boxes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/bytes/byte_order.h"
#include "input/pictures/icc_profile.h"

namespace hdrb {
namespace {

struct BoxHeader {
  std::string_view type;  // empty if there is no valid header
  uint64_t content_bytes = 0;
};

// 4.2. A length of 1 means that a 64-bit length follows, and 0 that the box runs to the end.
BoxHeader take_box_header(ByteFields& fields) {
  uint64_t length = fields.number(4);
  const std::string_view type = fields.take(4);
  const uint64_t header_bytes = length == 1 ? 16 : 8;
  if (length == 0) length = UINT64_MAX;
  if (length == 1) length = fields.number(8);
  if (type.size() < 4 || length < header_bytes) return {};
  return {type, length - header_bytes};
}

// 12.1.5. QuickTime's nclc has no range. The codes beat an ICC profile, whichever comes first.
void read_colour_box(ByteFields fields, StatedColour& colour) {
  const std::string_view kind = fields.take(4);
  if (kind == "prof" || kind == "rICC") {
    if (!colour.transfer) colour = with_icc_codes(colour, fields.rest);
  } else if ((kind == "nclx" || kind == "nclc") && fields.rest.size() >= 6) {
    const auto code = [&] { return static_cast<int>(fields.number(2)); };
    const int primaries = code();
    const int transfer = code();
    StatedColour codes = stated_codes(transfer, primaries, code(), std::nullopt);
    if (kind == "nclx") codes.range = (fields.number(1) & 0x80) != 0 ? Range::full : Range::narrow;
    if (!codes.transfer) codes.transfer = colour.transfer;
    if (!codes.primaries) codes.primaries = colour.primaries;
    colour = codes;
  }
}

// 12.1.4: a size, and the offset of its centre from the picture's, all as fractions.
std::optional<ContainerCrop> clean_aperture(ByteFields fields, int width_px, int height_px) {
  const auto fraction = [&] {
    const auto numerator = static_cast<int32_t>(fields.number(4));
    return numerator / static_cast<double>(std::max<uint64_t>(fields.number(4), 1));
  };
  const double width = std::round(fraction());
  const double height = std::round(fraction());
  const double x = std::floor(fraction() + (width_px - width) / 2);
  const double y = std::floor(fraction() + (height_px - height) / 2);
  return container_crop(width_px, height_px, x, y, width, height);
}

// ISO/IEC 23008-12, 6.5.10 and 6.5.12: a turn anticlockwise, and then a mirror. GStreamer's tag
// mirrors from left to right first, and then turns clockwise.
std::string item_orientation(std::string_view turn, std::string_view mirror) {
  const int quarters = turn.empty() ? 0 : turn[0] & 3;
  if (mirror.empty()) return quarters == 0 ? "" : fmt::format("rotate-{}", 360 - 90 * quarters);
  const bool top_to_bottom = (mirror[0] & 1) == 0;
  return fmt::format("flip-rotate-{}", (quarters + (top_to_bottom ? 2 : 0)) % 4 * 90);
}

}  // namespace

std::vector<IsoBox> boxes_in(std::string_view bytes) {
  std::vector<IsoBox> boxes;
  for (ByteFields fields{bytes};;) {
    const BoxHeader header = take_box_header(fields);
    if (header.type.empty()) return boxes;
    boxes.push_back({header.type, fields.take(header.content_bytes)});
  }
}

std::string_view box_at(std::string_view bytes, std::string_view path) {
  for (ByteFields names{path}; !names.rest.empty(); names.take(1)) {
    const std::vector<IsoBox> boxes = boxes_in(bytes);
    const auto found = std::ranges::find(boxes, names.take(4), &IsoBox::type);
    if (found == boxes.end()) return {};
    bytes = found->content;
  }
  return bytes;
}

std::string read_top_box(const ReadAt& read, std::string_view type) {
  constexpr int kMaxBoxes = 64;
  constexpr uint64_t kMaxContentBytes = 256 << 20;
  uint64_t offset = 0;
  for (int count = 0; count < kMaxBoxes; ++count) {
    const std::string head = read(offset, 16);
    ByteFields fields{head};
    const BoxHeader header = take_box_header(fields);
    offset += head.size() - fields.rest.size();
    if (header.type == type) return read(offset, std::min(header.content_bytes, kMaxContentBytes));
    if (header.type.empty() || header.type == "moof" || header.content_bytes > UINT64_MAX / 128)
      break;
    offset += header.content_bytes;
  }
  return "";
}

void describe_pictures(const std::vector<IsoBox>& boxes, PictureDescription& description) {
  std::string_view aperture;
  std::string_view turn;
  std::string_view mirror;
  for (const auto& [type, content] : boxes) {
    ByteFields fields{content};
    if (type == "avcC" || type == "hvcC" || type == "av1C") {
      description.configuration = content;
    } else if (type == "ispe") {
      fields.take(4);
      for (int* side_px : {&description.width_px, &description.height_px})
        *side_px = static_cast<int>(std::min<uint64_t>(fields.number(4), INT32_MAX));
    } else if (type == "colr") {
      read_colour_box(fields, description.colour);
    } else if (type == "clli") {
      description.content_light = content;
    } else if (type == "mdcv") {
      description.mastering_display = content;
    } else if (type == "logs") {
      description.log_curve = content;
    } else if ((type == "dvcC" || type == "dvvC" || type == "dvwC") && content.size() >= 5) {
      description.dolby_vision_5 =
          lacks_base_layer(as_bytes(content)[2] >> 1, as_bytes(content)[4] >> 4);
    } else if (type == "clap") {
      aperture = content;
    } else if (type == "irot") {
      turn = content;
    } else if (type == "imir") {
      mirror = content;
    }
  }
  description.crop = clean_aperture({aperture}, description.width_px, description.height_px);
  description.orientation = item_orientation(turn, mirror);
}

}  // namespace hdrb
