// The meter's properties that affect its results. The log's header and the command's options are
// both made from this list.
#pragma once

#include <gst/gst.h>

#include <vector>

#include "base/field.h"

namespace hdrb {

std::vector<GParamSpec*> measuring_properties(GstElement* meter);

// Their values. Enumerations, flags and fractions are spelled as gst-launch takes them.
Fields measuring_settings(GstElement* meter);

}  // namespace hdrb
