// Reads the text of a DASH manifest, the MPD (ISO/IEC 23009-1). It fetches nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/playlists/dash_period.h"

namespace hdrb {

struct Mpd {
  bool is_live = false;
  int64_t available_from_ns = 0;  // since 1970
  std::optional<int64_t> update_period_ns;
  std::string update_address;
  std::vector<DashPeriod> periods;
};

// Gives the index of the one to read, among a period's video representations.
using RenditionChooser = std::function<size_t(const std::vector<Rendition>&)>;

// Takes any text. `address` is the MPD's own. Throws PlaylistError.
Mpd parse_mpd(std::string_view text, const std::string& address, const RenditionChooser& choose);

}  // namespace hdrb
