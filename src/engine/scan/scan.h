// Measures a file or a URL, or one part of it, into a report.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/scan/frame_source.h"
#include "engine/settings.h"
#include "report/report.h"

namespace hdrb {

// Its functions are all optional, and are called on the thread that calls scan().
struct ScanRequest {
  std::string location;  // as for hdrvideosrc
  MeterSettings settings{};
  int stream = -1;  // among the video streams; -1 lets the reader choose
  Part part{};
  std::string name{};       // for messages and the log; by default the location, without secrets
  std::string source_id{};  // for the log

  // Called up to ten times a second, also while no frame comes. `done` runs from 0 to 1, and is
  // absent if the length is unknown. False ends the scan, which is then incomplete.
  std::function<bool(uint64_t frames, std::optional<double> done)> on_progress{};
  std::function<void(const FrameSource::Step&, const FrameResult&, const Conditions&)> on_frame{};
  // If it is set and returns, the scan goes on without its log. Otherwise that failure is thrown.
  std::function<void(const std::string& fault)> on_log_failure{};
  // For a protocol, a container or a codec that FFmpeg lacks.
  std::function<std::unique_ptr<FrameSource>()> open_fallback{};

  // What a log or a page says of the scan.
  [[nodiscard]] LogHeader header() const;
};

// Throws std::invalid_argument for settings that do not go together, and std::runtime_error if
// nothing could be measured. If only some could, the report is marked incomplete. The log is
// complete when it returns, and the report is still to be finished.
void scan(const ScanRequest& request, Report& report);

}  // namespace hdrb
