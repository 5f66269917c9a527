// Which rendition of a playlist to read.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "base/warning.h"
#include "input/playlists/segment.h"

namespace hdrb {

// Whether it lists codecs, and all are of sound or of subtitles.
bool is_only_sound(std::string_view codecs);

// The one with the largest picture, and then the highest bit rate. There must be at least one.
size_t highest_rendition(const std::vector<Rendition>& renditions);

// The one that `stream` names or, if that is negative, the highest. Warns if there was a choice,
// and throws PlaylistError if there is none.
size_t choose_rendition(const std::vector<Rendition>& renditions, int stream,
                        const std::function<void(const Warning&)>& warn);

}  // namespace hdrb
