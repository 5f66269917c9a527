#include "input/playlists/segment_contents.h"

#include <bitstream/mpeg/pes.h>
#include <bitstream/mpeg/ts.h>

#include <algorithm>
#include <array>
#include <map>

namespace hdrb {

SegmentContents transport_segment_contents(std::string_view bytes) {
  constexpr uint64_t kClockMask = (uint64_t{1} << 33) - 1;
  struct Times {
    uint64_t first = 0;
    uint64_t last = 0;
    int64_t count = 0;
  };
  std::map<int, Times> by_pid;
  SegmentContents contents;
  for (; bytes.size() >= TS_SIZE; bytes.remove_prefix(TS_SIZE)) {
    std::array<uint8_t, TS_SIZE> packet{};
    std::ranges::copy(bytes.substr(0, TS_SIZE), packet.begin());
    if (!ts_validate(packet.data()) || !ts_get_unitstart(packet.data())) continue;
    const int start = TS_HEADER_SIZE +
                      (ts_has_adaptation(packet.data()) ? 1 + ts_get_adaptation(packet.data()) : 0);
    if (start + PES_HEADER_SIZE_PTSDTS > TS_SIZE) continue;
    const uint8_t* pes = &packet.at(start);
    if (!pes_validate(pes)) continue;
    if ((pes_get_streamid(pes) & 0xF0) == PES_STREAM_ID_VIDEO_MPEG) contents.has_video = true;
    if (!pes_validate_header(pes) || !pes_has_pts(pes)) continue;
    Times& times = by_pid[ts_get_pid(packet.data())];
    times.last = pes_has_dts(pes) ? pes_get_dts(pes) : pes_get_pts(pes);
    if (times.count++ == 0) times.first = times.last;
  }
  for (const auto& [pid, times] : by_pid) {
    if (times.count < 2) continue;
    // The clock has 90 kHz, and the last PES packet is taken to last as long as the others.
    const int64_t span_ns =
        static_cast<int64_t>((times.last - times.first) & kClockMask) * 100'000 / 9;
    contents.duration_ns = std::max(contents.duration_ns, span_ns + span_ns / (times.count - 1));
  }
  return contents;
}

}  // namespace hdrb
