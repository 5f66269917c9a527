#include "demo/landscape.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace hdrb {
namespace {

struct Lighting {
  Vector3 zenith;
  Vector3 horizon;
  Vector3 cloud;
  Vector3 disc;  // the sun or the moon
  Vector3 glow;
  Vector3 hill;
};

constexpr Lighting kNight{{0.25, 0.4, 1.6}, {2.2, 2.0, 4.0}, {2.4, 2.8, 4.2},
                          {260, 260, 235},  {9, 10, 13},     {0.08, 0.16, 0.2}};
constexpr Lighting kDay{{70, 130, 330},   {330, 340, 380}, {520, 510, 500},
                        {1000, 990, 930}, {500, 400, 220}, {34, 66, 18}};

Vector3 mixed(const Vector3& a, const Vector3& b, double share_of_b) {
  const double t = std::clamp(share_of_b, 0.0, 1.0);
  return {a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t, a[2] + (b[2] - a[2]) * t};
}

double smooth_noise(double x, double y) {
  const int left = static_cast<int>(x + 1000.0) - 1000;
  const int top = static_cast<int>(y + 1000.0) - 1000;
  const auto eased = [](double t) { return t * t * (3.0 - 2.0 * t); };
  const double across = eased(x - left);
  const auto along_row = [&](int row) {
    return lattice_noise(left, row) * (1.0 - across) + lattice_noise(left + 1, row) * across;
  };
  const double down = eased(y - top);
  return along_row(top) * (1.0 - down) + along_row(top + 1) * down;
}

double fractal_noise(double x, double y) {
  return (8 * smooth_noise(x, y) + 4 * smooth_noise(2.1 * x, 2.1 * y) +
          2 * smooth_noise(4.3 * x, 4.3 * y) + smooth_noise(9.1 * x, 9.1 * y)) /
         15.0;
}

Vector3 sky_nits(const Lighting& lighting, double x, double y, double pixel) {
  Vector3 nits = mixed(lighting.zenith, lighting.horizon, std::pow(y / 0.62, 2.0));
  nits = mixed(nits, lighting.cloud, (fractal_noise(2.6 * x, 9.0 * y) - 0.52) * 3.2);
  const double from_disc = std::hypot(x - 1.38, y - 0.22);
  const double glow = std::exp(-from_disc * 9.0);
  for (int c = 0; c < 3; ++c) nits[c] += lighting.glow[c] * glow;
  return mixed(nits, lighting.disc, (0.045 - from_disc) / (2 * pixel));
}

}  // namespace

double lattice_noise(int x, int y) {
  uint32_t hash = static_cast<uint32_t>(x) * 0x9E3779B1U ^ static_cast<uint32_t>(y) * 0x85EBCA77U;
  hash = (hash ^ hash >> 15) * 0x2C1B3C6DU;
  hash = (hash ^ hash >> 12) * 0x297A2D39U;
  return (hash ^ hash >> 15) / 4294967296.0;
}

Vector3 landscape_nits(TimeOfDay time, double x, double y, double pixel) {
  const Lighting& lighting = time == TimeOfDay::night ? kNight : kDay;
  constexpr int kRidges = 4;
  Vector3 nits = y < 0.66 ? sky_nits(lighting, x, y, pixel) : lighting.horizon;
  for (int ridge = 0; ridge < kRidges && y > 0.38; ++ridge) {
    const double crest =
        0.4 + 0.12 * ridge + 0.24 * fractal_noise(x * (2.4 - 0.4 * ridge), 7.0 * ridge);
    if (y <= crest) continue;
    const double haze = 0.42 * std::pow(0.38, ridge);
    const double texture = 0.55 + 0.9 * fractal_noise(14.0 * x + ridge, 34.0 * y);
    nits = mixed(nits, mixed(scaled(lighting.hill, texture), lighting.horizon, haze),
                 (y - crest) / pixel);
  }
  return nits;
}

}  // namespace hdrb
