// Softens brighter jumps, as a limiter does sound: it dims at once, and recovers gradually.
//
// Clipping, tone mapping and rounding all bend the way from a gain to the output's level. So each
// frame is rendered and measured until its gain is right, and a Programme of the softener's own
// follows the output just as a meter after it will.
#pragma once

#include <functional>
#include <optional>

#include "programme/programme.h"

namespace hdrb {

// A run of dimmed frames. Its place is that of the first.
struct Softening : Place {
  double gain_stops = 0.0;  // of the first frame
  double lowest_gain_stops = 0.0;
  double duration_s = 0.0;
};

class Softener {
 public:
  // Renders the frame with this further gain, and returns its mean luminance in cd/m².
  using Render = std::function<double(double gain_stops)>;

  struct Result {
    double gain_stops = 0.0;  // that of the last rendering
    std::optional<Softening> began{};
    std::optional<Softening> ended{};
  };

  // With a `max_jump_stops` of 0 nothing more is dimmed, but what is dimmed still recovers
  // gradually. `caps_rate_hz` is 0 if it is unknown.
  Result feed(FrameTime time, double caps_rate_hz, double max_jump_stops, const Render& render);
  [[nodiscard]] bool is_holding() const { return softening_.has_value(); }
  // The next frame is a stream's first. Returns the softening that this ends.
  std::optional<Softening> restart();

 private:
  struct Rendering {
    double gain_stops;
    double mean_nits;
  };

  [[nodiscard]] FrameResult try_frame(double mean_nits, const FrameTime& time) const;
  [[nodiscard]] double highest_gain_stops(const FrameTime& time) const;
  [[nodiscard]] double highest_il(const FrameTime& time, double max_jump_stops) const;
  [[nodiscard]] Rendering choose(const FrameTime& time, double max_jump_stops,
                                 const Render& render) const;
  [[nodiscard]] Rendering search(double max_il, double max_gain_stops, const Render& render) const;
  void follow_opening(const FrameResult& frame, double max_jump_stops);

  Programme programme_;
  Conditions conditions_;
  std::optional<FrameResult> last_;
  double gain_stops_ = 0.0;
  // While the stream is still rising from the black that it began with: for how long it is lit.
  std::optional<double> opening_lit_s_;
  std::optional<Softening> softening_;
};

}  // namespace hdrb
