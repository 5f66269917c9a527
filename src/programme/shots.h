// Gathers frames into shots.
#pragma once

#include <deque>
#include <optional>

#include "programme/active_picture.h"
#include "programme/cuts.h"
#include "programme/events.h"

namespace hdrb {

class ShotTracker {
 public:
  // A shot is added to the frame's events kCutReach frames after the cut that ends it. A frame
  // without `picture-change` is in no shot.
  void feed(FrameResult& frame, const Conditions& conditions);
  // Ends the shot that is in progress.
  void finish(Events& events);

 private:
  // A frame waits until the frames after it show whether it begins a shot.
  struct WaitingFrame {
    FrameLight light;
    Place place;
    double weight_s;
    double step_s;
    double shown_s;
    int width_px;
    int height_px;
    double black_floor_nits;
  };

  struct OpenShot {
    Shot shot{};
    ActivePicture active_picture{};
    Place next_sample{};
    double nit_seconds = 0.0;
    double weight_s = 0.0;
    double last_shown_s = 0.0;
    double black_floor_nits = 0.0;

    void add(const WaitingFrame& frame);
    void add_scene_statistics(const MetricValues& metrics);
  };

  void advance(std::optional<double> change, Events& events);
  void end_shot(double last_frame_s, Events& events);

  ChangeWindow changes_{};
  std::deque<std::optional<WaitingFrame>> waiting_;  // nothing for a repeat of a still
  std::optional<double> still_s_;                    // the last frame's duration, if it was a still
  std::optional<OpenShot> open_;
};

}  // namespace hdrb
