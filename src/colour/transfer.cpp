#include "colour/transfer.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace hdrb {
namespace {

constexpr double kPqN = 2610.0 / 16384.0;
constexpr double kPqM = 2523.0 / 32.0;
constexpr double kPqC1 = 3424.0 / 4096.0;
constexpr double kPqC2 = 2413.0 / 128.0;
constexpr double kPqC3 = 2392.0 / 128.0;

// The point at which `is_below` turns false.
template <class IsBelow>
double bisect(double low, double high, IsBelow is_below) {
  for (int i = 0; i < 100; ++i) {
    const double middle = (low + high) / 2.0;
    (is_below(middle) ? low : high) = middle;
  }
  return high;
}

}  // namespace

double pq_eotf(double signal) {
  const double p = std::pow(signal, 1.0 / kPqM);
  return kPqPeakNits * std::pow(std::max(p - kPqC1, 0.0) / (kPqC2 - kPqC3 * p), 1.0 / kPqN);
}

double pq_inverse_eotf(double nits) {
  const double y = std::pow(nits / kPqPeakNits, kPqN);
  return std::pow((kPqC1 + kPqC2 * y) / (1.0 + kPqC3 * y), kPqM);
}

double hlg_oetf(double scene_light) {
  if (scene_light <= 1.0 / 12.0) return std::sqrt(3.0 * scene_light);
  return kHlgA * std::log(12.0 * scene_light - kHlgB) + kHlgC;
}

double hlg_inverse_oetf(double signal) {
  if (signal <= kHlgKneeSignal) return signal * signal / 3.0;
  return (std::exp((signal - kHlgC) / kHlgA) + kHlgB) / 12.0;
}

double hlg_system_gamma(double peak_nits) { return 1.2 + 0.42 * std::log10(peak_nits / 1000.0); }

double hlg_ootf_gain(double scene_luminance, double peak_nits) {
  // Below a peak of 334 nits the exponent is negative, and black would be 0 times infinity.
  if (scene_luminance <= 0.0) return 0.0;
  return peak_nits * std::pow(scene_luminance, hlg_system_gamma(peak_nits) - 1.0);
}

double bt1886_eotf(double signal, double white_nits, double black_nits) {
  constexpr double kGamma = 2.4;
  const double white_root = std::pow(white_nits, 1.0 / kGamma);
  const double black_root = std::pow(black_nits, 1.0 / kGamma);
  const double a = std::pow(white_root - black_root, kGamma);
  const double b = black_root / (white_root - black_root);
  return a * std::pow(std::max(signal + b, 0.0), kGamma);
}

double crt_eotf(double signal, double white_nits, double lift) {
  const double k = white_nits / std::pow(1.0 + lift, 2.6);
  if (signal >= kCrtKneeSignal) return k * std::pow(signal + lift, 2.6);
  return k * std::pow(kCrtKneeSignal + lift, -0.4) * std::pow(std::max(signal + lift, 0.0), 3.0);
}

double crt_lift(double white_nits, double black_nits) {
  constexpr double kBlackSignal = 0.0183;
  if (black_nits <= 0.0) return 0.0;
  // The light rises with the lift, from 0 towards white, so bisection finds it.
  return bisect(-kBlackSignal, 1e9,
                [&](double lift) { return crt_eotf(kBlackSignal, white_nits, lift) < black_nits; });
}

double srgb_eotf(double signal) {
  return signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
}

TransferCurve::TransferCurve(const Signal& signal)
    : transfer_(signal.transfer), display_(signal.display) {
  const bool has_black = transfer_ == Transfer::bt1886 || transfer_ == Transfer::crt;
  if (has_black && display_.sdr_black_nits >= display_.sdr_white_nits) {
    throw std::invalid_argument("sdr-black must be below sdr-white");
  }
  if (transfer_ == Transfer::crt) {
    crt_lift_ = crt_lift(display_.sdr_white_nits, display_.sdr_black_nits);
  }
}

double TransferCurve::channel_light(double signal) const {
  const double white_nits = display_.sdr_white_nits;
  switch (transfer_) {
    case Transfer::pq: return pq_eotf(signal);
    case Transfer::hlg: return hlg_inverse_oetf(signal);
    case Transfer::bt1886: return bt1886_eotf(signal, white_nits, display_.sdr_black_nits);
    case Transfer::crt: return crt_eotf(signal, white_nits, crt_lift_);
    case Transfer::srgb: return white_nits * srgb_eotf(signal);
    case Transfer::gamma10: return white_nits * signal;
    case Transfer::gamma18: return white_nits * std::pow(signal, 1.8);
    case Transfer::gamma20: return white_nits * signal * signal;
    case Transfer::gamma22: return white_nits * std::pow(signal, 2.2);
    case Transfer::gamma28: return white_nits * std::pow(signal, 2.8);
    case Transfer::adobergb: return white_nits * std::pow(signal, 563.0 / 256.0);
  }
  throw std::logic_error("unknown transfer");
}

double TransferCurve::channel_signal(double light) const {
  return bisect(0.0, 1.0, [&](double signal) { return channel_light(signal) < light; });
}

double TransferCurve::grey_nits(double signal) const {
  const double light = channel_light(signal);
  return transfer_ == Transfer::hlg ? light * hlg_ootf_gain(light, display_.hlg_peak_nits) : light;
}

}  // namespace hdrb
