// Opens an HLS or DASH playlist, and chooses its rendition.
#pragma once

#include <memory>

#include "input/bytes/input.h"
#include "input/packet_source.h"

namespace hdrb {

// These throw ReadError or ReadInterrupted.

// For a URL with a playlist's extension, which is then fetched only once, and tried again if that
// fails. Null for any other location, and if it turns out to be no playlist.
std::unique_ptr<PacketSource> open_named_playlist(const Location& location,
                                                  const ReadContext& context);
// For any other location that has turned out to be one.
std::unique_ptr<PacketSource> open_playlist(const Location& location, std::unique_ptr<Input> input,
                                            const ReadContext& context);

}  // namespace hdrb
