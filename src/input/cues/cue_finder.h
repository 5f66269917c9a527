// Finds the SCTE-35 sections in a transport stream's bytes. FFmpeg gives them only for a programme
// with the CUEI descriptor, which many lack.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "base/warning.h"
#include "input/cues/scte35.h"

namespace hdrb {

// A packet of the video, which carries the notices that were sent before it.
struct CueCarrier {
  int pid = 0;
  int64_t offset = 0;  // in the bytes; negative if unknown
  int64_t pts = 0;     // as the stream gave it, at 90 kHz
  // On the packets' timeline.
  int64_t shown_ns = 0;
  int64_t decoded_ns = 0;
};

class CueFinder {
 public:
  // Takes any bytes, in pieces of any size. `offset` is that of the first.
  void feed(int64_t offset, std::span<const uint8_t> bytes);
  // Whether the programme of this video has had a stream of cues.
  [[nodiscard]] bool has_cues_for(int video_pid) const { return cue_pids_.contains(video_pid); }
  // The notices of the carrier's programme since the last call. Warns of sections that it skips.
  std::vector<CueNotice> take(const CueCarrier& carrier,
                              const std::function<void(const Warning&)>& warn);

 private:
  struct Found {
    int64_t offset;
    int pid;
    SpliceInfo info;
  };

  void read_packet(std::span<const uint8_t> packet);
  std::span<const uint8_t> assemble(int pid, std::span<const uint8_t> payload);
  void read_programme_map(std::vector<uint8_t> section);
  void keep(int pid, SpliceInfo info);
  [[nodiscard]] int64_t time_of(int64_t pts, const CueCarrier& carrier) const;

  int64_t offset_ = 0;  // of the next byte
  std::vector<uint8_t> partial_packet_;
  std::map<int, std::vector<uint8_t>> sections_;  // unfinished, by PID
  std::set<int> all_cue_pids_;
  std::map<int, std::vector<int>> cue_pids_;  // by each other PID of their programme
  std::deque<Found> found_;
  std::optional<CueCarrier> last_carrier_;
};

}  // namespace hdrb
