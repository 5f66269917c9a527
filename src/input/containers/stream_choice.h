// Which of a source's video streams to read.
#pragma once

#include <deque>

#include "input/containers/demuxer.h"

namespace hdrb {

// The stream that the user named; else the highest rendition of a playlist; else the first moving
// picture. Warns if there was a choice, and throws ReadError if there is none. Packets that it has
// to read to tell a still from a moving picture go to `read_ahead`.
AVStream& choose_stream(Demuxer& demuxer, const ReadContext& context,
                        std::deque<PacketPtr>& read_ahead);

}  // namespace hdrb
