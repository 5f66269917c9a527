// IL, TIL and ILR (BT.2163 sections 1 to 3).
#pragma once

#include <cstdint>
#include <optional>

namespace hdrb {

// In frames at 24 Hz.
struct TimeConstants {
  double rise_tau = 22.0;
  double fall_tau = 800.0;

  bool operator==(const TimeConstants&) const = default;
};

double image_level(double mean_nits, double black_floor_nits);
bool is_black(double mean_nits, double black_floor_nits);
double image_level_response(double il, double til);
// Its inverse: the IL − TIL that gives this ILR. Infinite for 0 and 1.
double stops_at_response(double ilr);

// The level that the eye has adapted to.
class Adaptation {
 public:
  // Returns TIL after a frame at level `il`.
  double feed(double il, double frame_rate_hz, const TimeConstants& constants);
  // The same for many such frames, at the cost of one.
  double feed(double il, double frame_rate_hz, const TimeConstants& constants, uint64_t frames);
  // Nothing before the first frame, unless it has been set.
  [[nodiscard]] std::optional<double> til() const { return til_; }
  void set_til(double til) { til_ = til; }

 private:
  std::optional<double> til_;
};

}  // namespace hdrb
