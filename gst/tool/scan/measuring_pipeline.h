// One run through a source: decodes its first video stream and nothing else, and measures it.
#pragma once

#include <atomic>
#include <exception>
#include <mutex>
#include <optional>

#include "colour/resolve.h"
#include "programme/reading.h"
#include "tool/pipeline.h"
#include "tool/scan/cut_short.h"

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
    std::optional<std::string> error{};
  };

  MeasuringPipeline(const std::string& uri, ObjectPtr<GstElement> meter, Listener listener);
  MeasuringPipeline(const MeasuringPipeline&) = delete;
  MeasuringPipeline& operator=(const MeasuringPipeline&) = delete;
  ~MeasuringPipeline() { pipeline_.stop(); }

  // Call it first. It is slower.
  void decode_one_frame_at_a_time() { frame_threads_ = false; }
  // Opens the source, for the questions below and for seek(). No frame is reported until a seek.
  Ending preroll();
  [[nodiscard]] bool can_seek() const;
  // Frames then begin with a key frame, at or near this time.
  bool seek(uint64_t stream_time_ns);
  Ending run();

  // As the container gives it. A bare stream has only an estimate, which is no use.
  [[nodiscard]] std::optional<uint64_t> declared_duration_ns() const;
  // Whether, after a seek, the demuxer stops at the first key frame beyond that.
  [[nodiscard]] bool seeks_stop_at_duration() const { return seeks_stop_at_duration_; }
  // How far any stream, audio too, has come.
  [[nodiscard]] uint64_t furthest_time_ns() const { return furthest_time_ns_; }
  // For a source that is pushed to its end, such as a pipe.
  [[nodiscard]] Cut cut_in_stream() const { return cut_in_stream_; }

 private:
  void connect_decoder(GstElement* decoder);
  void link_stream(GstPad* pad);
  void watch_element(GstElement* element);
  void watch_bytes(GstPad* source_pad);
  void track_time(GstPad* pad);
  GstPadProbeReturn on_measured(GstPad* pad, GstPadProbeInfo* info);
  void on_message(GstMessage* message);
  Ending wait_for(GstMessageType goal);

  template <class Action>
  void deliver(Action action) noexcept;

  Listener listener_;
  bool frame_threads_ = true;
  std::atomic<bool> has_demuxer_ = false;
  std::atomic<bool> loses_time_in_seeks_ = false;
  std::atomic<bool> seeks_stop_at_duration_ = false;
  std::atomic<Cut> cut_in_stream_ = Cut::none_seen;
  std::atomic<bool> has_video_ = false;
  std::atomic<bool> waits_for_seek_ = false;
  std::atomic<uint64_t> furthest_time_ns_ = 0;
  GstSegment segment_{};
  std::string orientation_;

  std::mutex mutex_;  // held while the listener runs, and for the members below
  bool stopped_ = false;
  std::exception_ptr exception_;
  std::optional<std::string> missing_element_;

  Pipeline pipeline_;
  GstPad* video_pad_ = nullptr;
};

}  // namespace hdrb
