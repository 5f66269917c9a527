// The values of the meter's properties, as people type them.
#pragma once

#include <glib-object.h>

#include <string>

namespace hdrb {

// What the property takes, in words.
std::string values_text(GParamSpec* spec);

// Returns the value as GStreamer reads it. It takes any letter case, FFmpeg's names and decimal
// frame rates. Throws UsageError or std::invalid_argument.
std::string checked_value(GParamSpec* spec, const std::string& typed);

}  // namespace hdrb
