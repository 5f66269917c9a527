// Pictures for a playlist's page, each from its own item.
#pragma once

#include <string>
#include <vector>

#include "report/playlist.h"
#include "tool/measuring_options.h"

namespace hdrb {

// For each place in the schedule, a JPEG as FetchPictures gives them. An item that is a log has
// pictures only if the video that it was made from is still there.
std::vector<std::string> playlist_pictures(const Playlist& playlist, const RunningOrder& order,
                                           const MeasuringOptions& options,
                                           const std::vector<Place>& places, int long_side_px);

}  // namespace hdrb
