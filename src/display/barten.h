#pragma once

namespace hdrb {

// The smallest visible step at this luminance by Barten's model of contrast sensitivity, as a
// modulation (L2 − L1) / (L2 + L1). The parameters are those of EP 2 788 855.
double barten_threshold(double nits);

}  // namespace hdrb
