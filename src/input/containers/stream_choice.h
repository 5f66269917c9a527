// Which of a source's video streams to read.
#pragma once

#include <deque>

#include "input/containers/demuxer.h"

namespace hdrb {

// The video stream `wanted` or, if that is negative, the first moving picture. Warns if there was a
// choice, and throws ReadError if there is none. Packets that it has to read to tell a still from a
// moving picture go to `read_ahead`.
AVStream& choose_stream(Demuxer& demuxer, int wanted, const ReadContext& context,
                        std::deque<PacketPtr>& read_ahead);

}  // namespace hdrb
