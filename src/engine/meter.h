// The meter behind every door: settings in, pictures in, results and the log out.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "engine/meter_host.h"
#include "engine/picture_meter.h"
#include "programme/programme.h"
#include "record/log_recorder.h"

namespace hdrb {

// The events that the end of a programme closes, and its summary.
struct ProgrammeEnding {
  Events events;
  Summary summary;
};

class Meter {
 public:
  // The host must outlive it.
  explicit Meter(MeterHost& host) : host_(host) {}

  // These are for one thread at a time.

  // Begins afresh. Throws std::invalid_argument for settings that do not go together, and
  // std::system_error if the log cannot be written.
  void start(const MeterSettings& settings);
  // For the next frame. Once a frame has been measured, a wrong setting only warns.
  void change_settings(const MeterSettings& settings);
  // Throws std::invalid_argument for video that cannot be measured, and for settings that do not
  // suit the first frame. The result's warnings have also gone to the host.
  FrameResult feed(const VideoFrame& frame);
  // Of the last frame.
  [[nodiscard]] const Conditions& conditions() const { return pictures_.value().conditions(); }
  // For a frame before the first of a part. It counts only as the picture that the next one is
  // compared with. Returns its IL.
  double look_at(const VideoFrame& frame);
  // Begins the log now, so that even a part without frames replaces an earlier one.
  void begin_part(const std::optional<LeadIn>& lead_in);
  // Puts a warning of the host's own in the log.
  void log_warning(const Warning& warning);
  // At the end of the stream, or else with the reason why it is not the end. The log is complete on
  // disk when this returns.
  ProgrammeEnding finish(const std::optional<std::string>& incomplete = std::nullopt);
  // Closes the log, and frees the threads. The summary stays.
  void stop();

  // These are for any thread, at any time.

  // TIL starts afresh; after a reset, so do the summary and the frames' numbers. Returns the events
  // that this ends.
  Events restart(Restart cause);
  // Ends one summary and begins another. TIL carries on.
  ProgrammeEnding end_programme();
  [[nodiscard]] Summary summary() const;

 private:
  FrameLight measure(const VideoFrame& frame);
  [[nodiscard]] LogHeader log_header() const;
  void start_log_file_if_due(const FrameTime& time);
  void wait_for_disk(LogWriter::Until condition);
  // Returns false if the log has failed.
  bool report_log_incidents();

  MeterHost& host_;
  std::optional<PictureMeter> pictures_;
  LogOverflow log_overflow_ = LogOverflow::automatic;
  std::atomic<bool> has_restarted_ = false;

  mutable std::mutex mutex_;  // guards the rest; never held while measuring or calling the host
  Programme programme_;
  std::unique_ptr<LogRecorder> log_;
};

}  // namespace hdrb
