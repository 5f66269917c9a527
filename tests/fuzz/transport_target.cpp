// SCTE-35, a transport stream's tables, and RTP.

extern "C" {
#include <libavutil/crc.h>
}

#include <array>
#include <cstdint>
#include <vector>

#include "fuzz/targets.h"
#include "input/bytes/byte_order.h"
#include "input/bytes/rtp_payloads.h"
#include "input/containers/splice_finder.h"
#include "input/cues/cue_finder.h"
#include "input/read_error.h"

namespace hdrb::fuzz {

bool fuzz_transport(std::string_view bytes) {
  constexpr int kVideoPid = 0x100;
  // With a right CRC, or no mutation would get any further.
  std::vector<uint8_t> section(bytes.begin(), bytes.end());
  section.reserve(bytes.size() + 4);
  const uint32_t crc =
      av_crc(av_crc_get_table(AV_CRC_32_IEEE), UINT32_MAX, section.data(), section.size());
  for (const int shift : {0, 8, 16, 24}) section.push_back(static_cast<uint8_t>(crc >> shift));
  const bool has_notices = !parse_scte35(section).notices.empty();

  SpliceFinder splices;
  CueFinder cues;
  for (ByteFields pieces{bytes}; !pieces.rest.empty();) {
    const int64_t offset = std::ssize(bytes) - std::ssize(pieces.rest);
    const std::span<const uint8_t> piece = as_bytes(pieces.take(300));
    require(splices.feed(piece).value_or(0) <= piece.size(), "a splice lies within the bytes");
    cues.feed(offset, piece);
    cues.take({.pid = kVideoPid, .offset = offset}, [](const Warning& /*warning*/) {});
  }
  size_t payload_bytes = 0;
  try {
    RtpPayloads payloads;
    std::array<uint8_t, 100> taken{};
    for (ByteFields datagrams{bytes}; !datagrams.rest.empty();) {
      payloads.add(as_bytes(datagrams.take(200)));
      payload_bytes += payloads.take(taken);
    }
  } catch (const ReadError&) {
    payload_bytes = 0;
  }
  return has_notices || cues.has_cues_for(kVideoPid) || payload_bytes > 0;
}

}  // namespace hdrb::fuzz
