// What a meter needs to know of a picture's format. Each gives what the element's caps would.
#pragma once

#include <string>

#include "colour/resolve.h"
#include "input/pictures/source_picture.h"
#include "programme/reading.h"

namespace hdrb {

// The samples' true depth. Throws ReadError, naming the format, for floating point, XYZ and Bayer
// pictures.
int sample_bits(const PictureFormat& format);

// For resolve_signal. Throws as sample_bits does.
StreamColour stream_colour(const PictureFormat& format);

// The tags as GStreamer spells them, which is also how a log keeps them. Empty if there are none.
std::string colorimetry_text(const PictureFormat& format);

DeclaredLight declared_light(const PictureFormat& format);

// The field rate where each picture is a field. 0 is unknown.
inline double picture_rate_hz(const PictureFormat& format) {
  return format.rate_numerator > 0 ? av_q2d({format.rate_numerator, format.rate_denominator}) : 0.0;
}

}  // namespace hdrb
