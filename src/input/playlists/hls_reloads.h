// Tells an encoder that has restarted from an older copy of its playlist, which a cache may give.
#pragma once

#include <optional>

#include "input/playlists/hls_parser.h"

namespace hdrb {

class HlsReloads {
 public:
  enum class Verdict { continues, is_doubtful, restarts };

  // For each reload in turn. `ours` is the last one that was not doubtful.
  Verdict judge(const HlsPlaylist& ours, const HlsPlaylist& fresh);

 private:
  Verdict compare(const HlsPlaylist& ours, const HlsPlaylist& fresh);

  // Of the doubtful reloads since `ours`.
  std::optional<HlsPlaylist> doubted_;  // the last
  int doubted_count_ = 0;
  bool doubted_have_grown_ = false;

  bool differs_each_time_ = false;  // so its names and dates show nothing
};

}  // namespace hdrb
