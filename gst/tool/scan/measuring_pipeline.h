// One run through a source: decodes one video stream and nothing else, and measures it.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "colour/resolve.h"
#include "programme/reading.h"
#include "tool/pipeline.h"

namespace hdrb {

struct MeasuredFrame {
  GstBuffer* buffer;
  GstCaps* caps;
  std::string orientation;  // the image-orientation tag, if any
  Reading reading;
  Conditions conditions;
};

class MeasuringPipeline {
 public:
  // The first two run on streaming threads, one at a time. What they throw comes out of run().
  struct Listener {
    std::function<bool(const MeasuredFrame&)> frame;  // false ends the run
    std::function<void(const Warning&)> warning;
    std::function<bool()> tick;  // several times a second; false ends the run
  };

  struct Ending {
    bool reached_eos = false;
    std::optional<std::string> error{};  // with no secrets in it
    bool calls_for_fallback = false;     // FFmpeg lacks something that GStreamer may have
  };

  // `uri` is the one that `source` reads.
  MeasuringPipeline(ObjectPtr<GstElement> source, std::string uri, ObjectPtr<GstElement> meter,
                    Listener listener);
  MeasuringPipeline(const MeasuringPipeline&) = delete;
  MeasuringPipeline& operator=(const MeasuringPipeline&) = delete;
  ~MeasuringPipeline() { pipeline_.stop(); }

  // Opens the source, so that it can be queried and can seek. No frame is reported until a seek.
  Ending preroll();
  [[nodiscard]] bool can_seek() const { return is_seekable(source_); }
  // The first frame after it may have its time clipped to this one.
  bool seek(uint64_t stream_time_ns) { return seek_accurately(source_, stream_time_ns); }
  Ending run();

  [[nodiscard]] std::optional<uint64_t> duration_ns() const;
  // Whether the source has warned of damage. Damage that loses whole frames leaves none to flag.
  [[nodiscard]] bool source_saw_damage() const { return source_saw_damage_; }

 private:
  GstPadProbeReturn on_measured(GstPad* pad, GstPadProbeInfo* info);
  void on_event(GstEvent* event);
  void on_warning(GstMessage* message);
  void on_error(GstMessage* message);
  void end_wait() const;
  Ending wait();

  template <class Action>
  void deliver(Action action) noexcept;

  std::string uri_;
  Listener listener_;
  std::atomic<bool> waits_for_seek_ = false;
  std::atomic<bool> source_saw_damage_ = false;
  GstSegment segment_{};
  std::string orientation_;

  std::mutex mutex_;  // held while the listener runs, and for the members below
  bool stopped_ = false;
  bool prerolled_ = false;
  Ending ending_;
  std::exception_ptr exception_;

  Pipeline pipeline_;
  GstElement* source_;
};

}  // namespace hdrb
