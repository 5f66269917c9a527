// HLS's two kinds of encryption with an open key (RFC 8216, 4.3.2.4).
#pragma once

#include <string>

#include "input/ffmpeg.h"
#include "input/playlists/segment.h"

namespace hdrb {

// AES-128, of a whole number of blocks. Returns false if the padding shows that the key is wrong.
bool decrypt_segment(std::string& bytes, const AesBlock& key, AesBlock iv);

// SAMPLE-AES, of a frame of H.264 from a transport stream.
void decrypt_sample(AVPacket& frame, const AesBlock& key, const AesBlock& iv);

}  // namespace hdrb
