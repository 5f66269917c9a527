// How much a picture differs from the one before, which is what cuts are found from.
#pragma once

#include <vector>

#include "colour/linear_algebra.h"
#include "colour/signal.h"
#include "pixels/picture.h"

namespace hdrb {

// A picture as 32×18 cells, each the mean Y′CbCr of 16 of its pixels. Pictures of any size and
// format can be compared in this form.
class Thumbnail {
 public:
  Thumbnail(const Picture& picture, const Signal& signal);

  // The mean absolute difference, as a share (0 to 1) of the nominal range.
  [[nodiscard]] double change_from(const Thumbnail& previous) const;

 private:
  std::vector<Vector3> cells_;
};

}  // namespace hdrb
