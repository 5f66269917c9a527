// Takes a transport stream out of RTP datagrams (RFC 3550 and RFC 2250), and puts it back in order.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace hdrb {

class RtpPayloads {
 public:
  // Ignores what is not RTP, and what is repeated or too late. Throws ReadError if the sender's
  // payload is not a transport stream.
  void add(std::span<const uint8_t> datagram);
  // Moves out the next bytes, and returns their count: 0 while a packet is still awaited.
  size_t take(std::span<uint8_t> into);

 private:
  std::map<int64_t, std::vector<uint8_t>> held_;  // by extended sequence number
  int64_t next_ = 0;
  std::optional<uint32_t> sender_;
  uint16_t sequence_offset_ = 0;  // from the sender's numbers to ours
  int foreign_packets_ = 0;       // in a row
};

}  // namespace hdrb
