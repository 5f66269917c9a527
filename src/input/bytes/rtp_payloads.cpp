#include "input/bytes/rtp_payloads.h"

#include <algorithm>

#include "input/bytes/byte_order.h"
#include "input/containers/transport_packet.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

constexpr size_t kFixedHeaderBytes = 12;
constexpr size_t kReorderPackets = 32;

// Empty if the datagram is not RTP.
std::span<const uint8_t> rtp_payload(std::span<const uint8_t> datagram) {
  if (datagram.size() <= kFixedHeaderBytes || datagram[0] >> 6 != 2) return {};
  if (datagram[1] >= 192 && datagram[1] <= 223) return {};  // RTCP, by RFC 5761
  size_t start = kFixedHeaderBytes + size_t{4} * (datagram[0] & 0x0FU);
  if ((datagram[0] & 0x10) != 0) {
    if (start + 4 > datagram.size()) return {};
    start += 4 + size_t{4} * big_endian_16(&datagram[start + 2]);
  }
  const size_t padding = (datagram[0] & 0x20) != 0 ? datagram.back() : 0;
  if (start + padding >= datagram.size()) return {};
  return datagram.subspan(start, datagram.size() - start - padding);
}

}  // namespace

void RtpPayloads::add(std::span<const uint8_t> datagram) {
  constexpr int kMaxForeignPackets = 20;
  constexpr int kMaxLatePackets = 256;
  const std::span<const uint8_t> payload = rtp_payload(datagram);
  if (payload.empty() || payload[0] != kSyncByte) {
    if (++foreign_packets_ < kMaxForeignPackets) return;
    throw ReadError(ReadError::Kind::unknown_type,
                    "the feed is not an MPEG transport stream in RTP");
  }
  foreign_packets_ = 0;
  const uint16_t sequence = big_endian_16(&datagram[2]);
  const uint32_t sender = big_endian_32(&datagram[8]);
  int64_t number = next_ + static_cast<int16_t>(sequence + sequence_offset_ - next_);
  if (sender != sender_ || number < next_ - kMaxLatePackets) {  // the sender has restarted
    sender_ = sender;
    number = held_.empty() ? next_ : held_.rbegin()->first + 1;
    sequence_offset_ = static_cast<uint16_t>(number - sequence);
  }
  if (number >= next_) held_.try_emplace(number, payload.begin(), payload.end());
}

size_t RtpPayloads::take(std::span<uint8_t> into) {
  if (held_.empty()) return 0;
  auto& [number, bytes] = *held_.begin();
  if (number != next_ && held_.size() <= kReorderPackets) return 0;
  const auto count = static_cast<ptrdiff_t>(std::min(bytes.size(), into.size()));
  std::copy_n(bytes.begin(), count, into.begin());
  bytes.erase(bytes.begin(), bytes.begin() + count);
  next_ = bytes.empty() ? number + 1 : number;
  if (bytes.empty()) held_.erase(held_.begin());
  return count;
}

}  // namespace hdrb
