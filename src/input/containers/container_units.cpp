#include "input/containers/container_units.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <initializer_list>
#include <type_traits>

#include "input/bytes/byte_order.h"
#include "input/containers/transport_packet.h"

namespace hdrb {
namespace {

constexpr size_t kBoxHeaderBytes = 8;
constexpr std::string_view kMxfKey = "\x06\x0E\x2B\x34";

template <class T>
bool is_one_of(T value, std::initializer_list<std::type_identity_t<T>> choices) {
  return std::ranges::count(choices, value) > 0;
}

std::string_view box_type(std::string_view head) { return head.substr(4, 4); }

// ISO/IEC 14496-12, 4.2. A length of 1 means that a 64-bit length follows the type. Only the boxes
// of media and index must be whole, because cameras append trailers that are not boxes.
Unit mp4_box(std::string_view head) {
  uint64_t length = big_endian(head.substr(0, 4));
  if (length == 1) length = big_endian(head.substr(8, 8));
  return {length < kBoxHeaderBytes ? 0 : length,
          is_one_of(box_type(head), {"mdat", "moof", "moov"})};
}

// RFC 8794, sections 4 to 6. A live writer leaves sizes unknown; their children come next.
Unit ebml_element(std::string_view head) {
  const auto width_at = [head](size_t at) {
    return static_cast<size_t>(std::countl_zero(static_cast<uint8_t>(head[at]))) + 1;
  };
  const size_t id_bytes = width_at(0);
  const size_t size_bytes = width_at(id_bytes);
  if (id_bytes > 4 || size_bytes > 8) return {};
  const uint64_t unknown = (uint64_t{1} << (7 * size_bytes)) - 1;
  const uint64_t size = big_endian(head.substr(id_bytes, size_bytes)) & unknown;
  constexpr uint64_t kSegment = 0x18538067;
  constexpr uint64_t kCluster = 0x1F43B675;
  constexpr uint64_t kBlockGroup = 0xA0;
  constexpr uint64_t kSimpleBlock = 0xA3;
  return {id_bytes + size_bytes + (size == unknown ? 0 : size),
          is_one_of(big_endian(head.substr(0, id_bytes)),
                    {kSegment, kCluster, kBlockGroup, kSimpleBlock})};
}

// A large AVI is several RIFF chunks. One that was written to a pipe has no length for its lists.
Unit riff_chunk(std::string_view head) {
  const std::string_view kind = head.substr(0, 4);
  const uint64_t length = little_endian(head.substr(4, 4));
  if (kind == "RIFF" || kind == "LIST") return {length == UINT32_MAX ? 12 : 8 + length};
  const bool is_chunk = kind == "JUNK" || is_one_of(kind.substr(2), {"dc", "db", "wb"});
  return is_chunk ? Unit{8 + length + length % 2} : Unit{};
}

// SMPTE ST 336: a 16-byte key, and a length in ASN.1's basic encoding.
Unit klv_triplet(std::string_view head) {
  if (!head.starts_with(kMxfKey)) return {};
  const auto first = static_cast<uint8_t>(head[16]);
  if (first < 0x80) return {17U + first};
  const size_t count = first - 0x80;
  return count > 8 ? Unit{} : Unit{17 + count + big_endian(head.substr(17, count))};
}

// The header and each tag are followed by four bytes of length.
Unit flv_tag(std::string_view head) {
  if (head.starts_with("FLV")) return {big_endian(head.substr(5, 4)) + 4};
  const bool is_tag = is_one_of(head[0] & 0x1F, {8, 9, 18});
  return is_tag ? Unit{11 + big_endian(head.substr(1, 3)) + 4} : Unit{};
}

Unit ivf_frame(std::string_view head) {
  if (head.starts_with("DKIF")) return {little_endian(head.substr(6, 2))};
  return {12 + little_endian(head.substr(0, 4))};
}

UnitReader y4m_frames(std::string_view head) {
  const std::string_view header = head.substr(0, head.find('\n'));
  const auto value = [header](const char* key) {
    const size_t at = header.find(key);
    if (at == std::string_view::npos) return std::string_view("");
    return header.substr(at + 2, header.find(' ', at + 1) - at - 2);
  };
  const auto number = [](std::string_view text) {
    uint16_t parsed = 0;
    std::from_chars(text.data(), text.data() + text.size(), parsed);
    return uint64_t{parsed};
  };
  const uint64_t width = number(value(" W"));
  const uint64_t height = number(value(" H"));
  // Such as 420jpeg, 422p10, 444alpha or mono16. A depth starts at the fifth character.
  const std::string_view colour = value(" C");
  const uint64_t sample_bytes = colour.size() > 4 && number(colour.substr(4)) > 8 ? 2 : 1;
  const uint64_t full_size_planes = colour == "444alpha" ? 2 : 1;
  uint64_t chroma_samples = 0;
  if (colour.empty() || colour.starts_with("420")) {
    chroma_samples = (width + 1) / 2 * ((height + 1) / 2);
  } else if (colour.starts_with("422")) {
    chroma_samples = (width + 1) / 2 * height;
  } else if (colour.starts_with("411")) {
    chroma_samples = (width + 3) / 4 * height;
  } else if (colour.starts_with("444")) {
    chroma_samples = width * height;
  } else if (!colour.starts_with("mono")) {
    return {};
  }
  const uint64_t frame_bytes =
      (full_size_planes * width * height + 2 * chroma_samples) * sample_bytes;
  return [frame_bytes](std::string_view line) {
    const size_t line_bytes = line.find('\n') + 1;  // 0 if it has no end
    if (line.starts_with("FRAME")) return Unit{line_bytes + frame_bytes};
    return line.starts_with("YUV4MPEG2") ? Unit{line_bytes} : Unit{};
  };
}

}  // namespace

UnitReader unit_reader_for(std::string_view head) {
  if (head.starts_with("\x1A\x45\xDF\xA3")) return ebml_element;
  if (head.starts_with("RIFF")) return riff_chunk;
  if (head.starts_with(kMxfKey)) return klv_triplet;
  if (head.starts_with("FLV")) return flv_tag;
  if (head.starts_with("DKIF")) return ivf_frame;
  if (head.starts_with("YUV4MPEG2")) return y4m_frames(head);
  if (is_one_of(box_type(head), {"ftyp", "moov", "mdat", "wide", "free"})) return mp4_box;
  return {};
}

bool has_mp4_index_first(std::string_view start) {
  while (start.size() >= kBoxHeaderBytes) {
    const std::string_view type = box_type(start);
    if (type == "moov" || type == "meta") return true;
    const uint64_t length = mp4_box(start).length_bytes;
    if (type == "mdat" || length == 0 || length > start.size()) break;
    start.remove_prefix(length);
  }
  return false;
}

uint64_t transport_packet_bytes(std::string_view head) {
  for (const size_t prefix_bytes : {0, 4}) {  // M2TS puts a time before each packet
    const size_t stride = kTransportPacketBytes + prefix_bytes;
    const auto is_synced = [&](size_t packet) {
      return head[packet * stride + prefix_bytes] == kSyncByte;
    };
    if (std::ranges::all_of(std::initializer_list<size_t>{0, 1, 2, 3}, is_synced)) return stride;
  }
  return 0;
}

}  // namespace hdrb
