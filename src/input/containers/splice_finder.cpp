#include "input/containers/splice_finder.h"

extern "C" {
#include <libavutil/crc.h>
}

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "input/bytes/byte_order.h"
#include "input/containers/transport_packet.h"

namespace hdrb {
namespace {

constexpr uint8_t kPatTable = 0;
constexpr uint8_t kPmtTable = 2;

int low_bits(std::span<const uint8_t> bytes, size_t at, int count) {
  return big_endian_16(&bytes[at]) & ((1 << count) - 1);
}

bool is_video_type(int stream_type) {
  constexpr std::array kVideoTypes{0x01, 0x02, 0x10, 0x1B, 0x21, 0x24,
                                   0x33, 0x42, 0xD1, 0xD2, 0xEA};
  return std::ranges::count(kVideoTypes, stream_type) > 0;
}

}  // namespace

std::optional<size_t> SpliceFinder::feed(std::span<const uint8_t> bytes) {
  for (size_t at = 0; at < bytes.size();) {
    if (partial_packet_.empty() && bytes[at] != kSyncByte) {
      ++at;
      continue;
    }
    std::span<const uint8_t> packet = bytes.subspan(
        at, std::min(kTransportPacketBytes - partial_packet_.size(), bytes.size() - at));
    const size_t start = std::exchange(at, at + packet.size());
    if (packet.size() < kTransportPacketBytes) {
      partial_packet_.insert(partial_packet_.end(), packet.begin(), packet.end());
      packet = partial_packet_;
    }
    if (packet.size() < kTransportPacketBytes) break;
    const bool spliced = read_packet(packet);
    partial_packet_.clear();
    if (spliced) return start;
  }
  return std::nullopt;
}

bool SpliceFinder::read_packet(std::span<const uint8_t> packet) {
  const int pid = low_bits(packet, 1, 13);
  const size_t start = (packet[3] & 0x20) != 0 ? size_t{5} + packet[4] : 4;
  if ((packet[3] & 0x10) == 0 || start >= packet.size()) return false;
  std::span<const uint8_t> payload = packet.subspan(start);
  if ((packet[1] & 0x40) != 0) {
    sections_.erase(pid);
    const size_t pointer = size_t{1} + payload[0];
    if (pointer >= payload.size() || payload[pointer] != (pid == 0 ? kPatTable : kPmtTable))
      return false;
    payload = payload.subspan(pointer);
  } else if (!sections_.contains(pid)) {
    return false;
  }
  std::vector<uint8_t>& section = sections_[pid];
  section.insert(section.end(), payload.begin(), payload.end());
  if (section.size() < 3) return false;
  const size_t length = size_t{3} + low_bits(section, 1, 12);
  if (section.size() < length) return false;
  const bool spliced = read_section(std::span(section).first(length));
  sections_.erase(pid);
  return spliced;
}

bool SpliceFinder::read_section(std::span<const uint8_t> section) {
  constexpr size_t kShortestSectionBytes = 16;
  constexpr size_t kCrcBytes = 4;
  if (section.size() < kShortestSectionBytes || (section[5] & 1) == 0 || section[7] != 0 ||
      av_crc(av_crc_get_table(AV_CRC_32_IEEE), UINT32_MAX, section.data(), section.size()) != 0)
    return false;
  const size_t end = section.size() - kCrcBytes;
  if (section[0] == kPatTable) {
    std::set<int> listed;
    for (size_t at = 8; at + 4 <= end; at += 4) listed.insert(low_bits(section, at, 16));
    return std::ranges::any_of(programmes_, [&](const auto& programme) {
      return !listed.contains(programme.first) && removes_video(programme.second, {});
    });
  }
  StreamTypes now;
  for (size_t at = size_t{12} + low_bits(section, 10, 12); at + 5 <= end;
       at += size_t{5} + low_bits(section, at + 3, 12))
    now[low_bits(section, at + 1, 13)] = section[at];
  return removes_video(std::exchange(programmes_[low_bits(section, 3, 16)], now), now);
}

bool SpliceFinder::removes_video(const StreamTypes& before, const StreamTypes& now) const {
  return std::ranges::any_of(before, [&](const auto& stream) {
    const auto [pid, type] = stream;
    const bool matters = followed_pid_ ? pid == *followed_pid_ : is_video_type(type);
    return matters && (!now.contains(pid) || now.at(pid) != type);
  });
}

}  // namespace hdrb
