// For elements that write a new picture in another signal: the formats that RowWriter can fill,
// their caps, and their layout.
#pragma once

#include <gst/base/gstbasetransform.h>

#include "common/mapped_planes.h"
#include "pixels/output_picture.h"
#include "pixels/picture.h"

namespace hdrb {

// The defaults are 8-bit BT.709 for a BT.1886 display.
struct OutputChoice {
  const char* ycbcr_colorimetry = "bt709";
  const char* rgb_colorimetry = "1:1:5:1";
  bool prefers_ten_bits = false;
  bool prefers_rgb = false;
};

bool can_write(const GstVideoFormatInfo& format);

// For transform_caps: what `caps` on the pad of `direction` allow on the other pad, best first.
// `filter` may be null.
CapsPtr converted_caps(GstPadDirection direction, GstCaps* caps, GstCaps* filter,
                       const OutputChoice& choice);

// For fixate_caps. It picks by the order of the element's own transform_caps, and not by the order
// of downstream, where a converter would ask for the format that it prefers.
GstCaps* fixate_in_own_order(GstBaseTransform* element, GstPadDirection direction, GstCaps* caps,
                             GstCaps* others);

// Throws std::invalid_argument unless `source` has the size of the output's pictures.
void check_output_size(const Region& source, const VideoStream& output, const MappedPlanes& planes);

OutputPicture output_picture(const MappedPlanes& planes);

}  // namespace hdrb
