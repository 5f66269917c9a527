#include "colour/primaries.h"

#include <stdexcept>

namespace hdrb {
namespace {

constexpr Vector3 xy(double x, double y) { return {x, y, 1.0 - x - y}; }

constexpr Matrix3 from_chromaticities(const Vector3& red, const Vector3& green, const Vector3& blue,
                                      const Vector3& white) {
  const Vector3 gains =
      multiply(inverse(transposed({red, green, blue})), scaled(white, 1.0 / white[1]));
  return transposed({scaled(red, gains[0]), scaled(green, gains[1]), scaled(blue, gains[2])});
}

}  // namespace

// The chromaticities are those of ITU-T H.273 Table 2, and Adobe RGB (1998).
Matrix3 rgb_to_xyz(Primaries primaries) {
  constexpr Vector3 kD65 = xy(0.3127, 0.3290);
  constexpr Vector3 kIlluminantC = xy(0.310, 0.316);
  switch (primaries) {
    case Primaries::bt2020:
      return from_chromaticities(xy(0.708, 0.292), xy(0.170, 0.797), xy(0.131, 0.046), kD65);
    case Primaries::bt709:
      return from_chromaticities(xy(0.64, 0.33), xy(0.30, 0.60), xy(0.15, 0.06), kD65);
    case Primaries::p3:
      return from_chromaticities(xy(0.68, 0.32), xy(0.265, 0.69), xy(0.15, 0.06), kD65);
    case Primaries::dci_p3:
      return from_chromaticities(xy(0.68, 0.32), xy(0.265, 0.69), xy(0.15, 0.06), xy(0.314, 0.351));
    case Primaries::bt470m:
      return from_chromaticities(xy(0.67, 0.33), xy(0.21, 0.71), xy(0.14, 0.08), kIlluminantC);
    case Primaries::bt470bg:
      return from_chromaticities(xy(0.64, 0.33), xy(0.29, 0.60), xy(0.15, 0.06), kD65);
    case Primaries::smpte170m:
      return from_chromaticities(xy(0.63, 0.34), xy(0.31, 0.595), xy(0.155, 0.07), kD65);
    case Primaries::film:
      return from_chromaticities(xy(0.681, 0.319), xy(0.243, 0.692), xy(0.145, 0.049),
                                 kIlluminantC);
    case Primaries::adobergb:
      return from_chromaticities(xy(0.64, 0.33), xy(0.21, 0.71), xy(0.15, 0.06), kD65);
    case Primaries::xyz: return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    case Primaries::ebu3213:
      return from_chromaticities(xy(0.63, 0.34), xy(0.295, 0.605), xy(0.155, 0.077), kD65);
  }
  throw std::logic_error("unknown primaries");
}

Matrix3 rgb_to_rgb(Primaries from, Primaries to) {
  Matrix3 matrix = multiply(inverse(rgb_to_xyz(to)), rgb_to_xyz(from));
  if (from == Primaries::xyz || to == Primaries::xyz) return matrix;
  // The rows already sum to 1 unless the two whites differ.
  for (Vector3& row : matrix) row = scaled(row, 1.0 / (row[0] + row[1] + row[2]));
  return matrix;
}

Vector3 luminance_weights(Primaries primaries) {
  if (primaries == Primaries::bt2020) return {0.2627, 0.6780, 0.0593};
  if (primaries == Primaries::bt709) return {0.2126, 0.7152, 0.0722};
  return rgb_to_xyz(primaries)[1];
}

}  // namespace hdrb
