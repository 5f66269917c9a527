// Times things in turn, and keeps the best of each. Only ratios from one run mean anything on a
// shared machine.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "bench/frames.h"

namespace hdrb::bench {

// One trial: the milliseconds for a frame.
using Trial = std::function<double()>;

bool has_element(const std::string& factory);
double milliseconds_of(const std::function<void()>& work);

// `pipeline` is in gst-launch syntax. The frames must outlive the trial.
Trial element_trial(const std::string& pipeline, const Frames& frames,
                    const std::string& colorimetry, const std::string& instruction_set = "");
// Times the overlay alone, on measured copies of the frames.
Trial overlay_trial(const Frames& frames, const std::string& colorimetry);
// Only reads the frames.
Trial reading_trial(const Frames& frames);

class Trials {
 public:
  void add(const std::string& name, Trial trial);
  // Runs FFmpeg's `filters` on one thread, over I420_10LE frames.
  void add_ffmpeg(const std::string& name, const Frames& frames, const std::string& filters);
  [[nodiscard]] bool has(const std::string& name) const;
  // Also prints each time.
  void run();

  [[nodiscard]] double ms(const std::string& name) const;

 private:
  struct Entry {
    std::string name;
    Trial trial;
    Trial start_up{};  // subtracted, best from best
    double best_ms = 1e30;
    double best_start_up_ms = 1e30;
  };

  std::vector<Entry> entries_;
};

}  // namespace hdrb::bench
