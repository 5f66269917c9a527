// Single frames of a source, by their stream times.
#pragma once

#include <string>

#include "programme/frame_time.h"
#include "tool/pipeline.h"

namespace hdrb {

class FrameReader {
 public:
  explicit FrameReader(ObjectPtr<GstElement> source);

  // Times must not go back. The frame is valid until the next call. It is null if no frame starts
  // at that time, if the source cannot seek, or after Ctrl-C. Throws std::runtime_error if the
  // source fails or stalls.
  GstSample* frame_at(uint64_t time_ns);
  // The image-orientation tag, if any.
  [[nodiscard]] std::string orientation() const;

 private:
  // A moving average of the time that one unit of work takes.
  struct Cost {
    double seconds = 0.0;
    double units = 0.0;

    void add(double more_seconds, double more_units);
    [[nodiscard]] double of(double work_units) const { return work_units * seconds / units; }
  };

  [[nodiscard]] bool is_quicker_to_seek(double distance_s) const;
  bool seek(uint64_t time_ns);
  // These return false at the end of the stream, or after Ctrl-C.
  bool read_until(uint64_t time_ns);
  bool read_frame();

  Pipeline pipeline_;
  GstElement* sink_;
  std::unique_ptr<GstSample, MiniObjectReleaser> frame_;
  uint64_t frame_time_ns_ = 0;
  Cost seeking_;  // a unit is one seek
  Cost reading_;  // a unit is one second of video
};

}  // namespace hdrb
