// Finds where a transport stream's video moves to another PID or codec, from its PAT and PMTs
// (ITU-T H.222.0, 2.4.4). FFmpeg would keep the old codec, and hold back the old PID's last frame.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace hdrb {

class SpliceFinder {
 public:
  // From now on only this PID matters. Until then, any video does.
  void follow(int pid) { followed_pid_ = pid; }
  // Takes the next bytes. Returns how many of them come before a splice, if there is one.
  std::optional<size_t> feed(std::span<const uint8_t> bytes);
  // The next bytes do not follow the last ones.
  void skip() {
    partial_packet_.clear();
    sections_.clear();
  }

 private:
  using StreamTypes = std::map<int, int>;  // by PID

  // Each returns whether it removes the video.
  bool read_packet(std::span<const uint8_t> packet);
  bool read_section(std::span<const uint8_t> section);
  [[nodiscard]] bool removes_video(const StreamTypes& before, const StreamTypes& now) const;

  std::optional<int> followed_pid_;
  std::vector<uint8_t> partial_packet_;
  std::map<int, std::vector<uint8_t>> sections_;  // unfinished, by PID
  std::map<int, StreamTypes> programmes_;
};

}  // namespace hdrb
