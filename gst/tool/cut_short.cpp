#include "tool/cut_short.h"

#include <glib.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <filesystem>
#include <fstream>

namespace hdrb {
namespace {

class FileBytes {
 public:
  explicit FileBytes(const std::string& path)
      : size(std::filesystem::file_size(path)), file_(path, std::ios::binary) {}

  // Zeros beyond the end.
  std::string text(uint64_t offset, int count) {
    std::string bytes(count, '\0');
    file_.clear();
    file_.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), count);
    return bytes;
  }
  uint64_t big_endian(uint64_t offset, int count) {
    uint64_t value = 0;
    for (const char byte : text(offset, count)) value = value << 8 | static_cast<uint8_t>(byte);
    return value;
  }

  const uint64_t size;

 private:
  std::ifstream file_;
};

// ISO/IEC 14496-12, 4.2. Cameras append trailers that are not boxes, so only these kinds count.
bool box_overruns(FileBytes& file) {
  for (uint64_t offset = 0; offset + 8 <= file.size;) {
    uint64_t length = file.big_endian(offset, 4);
    if (length == 1) length = file.big_endian(offset + 8, 8);
    if (length < 8) return false;
    const std::string kind = file.text(offset + 4, 4);
    if (length > file.size - offset) return kind == "mdat" || kind == "moof" || kind == "moov";
    offset += length;
  }
  return false;
}

// RFC 8794, section 6: the EBML header and then the segment, each with a 4-byte ID and a size.
bool segment_overruns(FileBytes& file) {
  uint64_t offset = 0;
  for (int element = 0; element < 2 && offset <= file.size; ++element) {
    const int width = std::countl_zero(static_cast<uint8_t>(file.big_endian(offset + 4, 1))) + 1;
    if (width > 8) return false;
    const uint64_t unknown = (uint64_t{1} << (7 * width)) - 1;
    const uint64_t length = file.big_endian(offset + 4, width) & unknown;
    if (length == unknown) return false;
    offset += 4 + width + length;
  }
  return offset > file.size;
}

bool riff_overruns(FileBytes& file) {
  const auto length = static_cast<uint32_t>(file.big_endian(4, 4));
  return length != UINT32_MAX && uint64_t{GUINT32_SWAP_LE_BE(length)} + 8 > file.size;
}

}  // namespace

bool is_cut_short(const std::string& path) {
  FileBytes file(path);
  const std::string magic = file.text(0, 4);
  if (magic == "\x1A\x45\xDF\xA3") return segment_overruns(file);
  if (magic == "RIFF") return riff_overruns(file);
  const std::string box = file.text(4, 4);
  return (box == "ftyp" || box == "moov" || box == "mdat" || box == "wide" || box == "free") &&
         box_overruns(file);
}

bool ends_in_mid_packet(const std::string& path) {
  constexpr uint64_t kPacketBytes = 188;
  FileBytes file(path);
  for (const uint64_t prefix_bytes : {0, 4}) {  // M2TS puts a time before each packet
    const uint64_t stride = kPacketBytes + prefix_bytes;
    const auto is_synced = [&](uint64_t packet) {
      return file.big_endian(packet * stride + prefix_bytes, 1) == 0x47;
    };
    if (std::ranges::all_of(std::initializer_list<uint64_t>{0, 1, 2, 3}, is_synced))
      return file.size % stride != 0;
  }
  return false;
}

}  // namespace hdrb
