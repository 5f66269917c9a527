// Writes markers in CMX 3600, in forms that Avid, DaVinci Resolve and OpenTimelineIO read.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "record/timecode.h"
#include "report/outputs/output_file.h"

namespace hdrb {

struct EdlMarker {
  Timecode timecode;
  bool is_alert;  // red, or else blue
  std::string text;
};

// Editors take a marker only as the comment of an event, and OpenTimelineIO refuses events that
// overlap. So each marked frame is one event of one frame, with all of that frame's markers.
class EdlEvents {
 public:
  explicit EdlEvents(OutputFile& file) : file_(file) {}

  void write_heading(const std::string& source, bool drop_frame);
  // In the order of their frames. `timebase` is the frames in a second of timecode.
  void add(const EdlMarker& marker, unsigned timebase);
  void flush(unsigned timebase);

 private:
  OutputFile& file_;
  std::vector<EdlMarker> markers_;  // of the frame that is not written yet
  std::optional<Timecode> record_end_;
  uint64_t event_count_ = 0;
};

}  // namespace hdrb
