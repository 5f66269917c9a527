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

  // From 0 to 1: the mean absolute difference as a fraction of the nominal range, divided by the
  // square root of the brighter picture's mean luma.
  [[nodiscard]] double change_from(const Thumbnail& previous) const;

 private:
  [[nodiscard]] double mean_luma() const;

  std::vector<Vector3> cells_;
};

}  // namespace hdrb
