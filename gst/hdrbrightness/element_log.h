// The log at `location`, with the policy for a disk that fails or cannot keep up.
#pragma once

#include <gst/base/gstbasetransform.h>

#include "hdrbrightness/meter_settings.h"
#include "hdrbrightness/upstream.h"
#include "record/log_recorder.h"

namespace hdrb {

// Its own methods are for the streaming thread, with no lock held.
class ElementLog {
 public:
  // Throws std::system_error if the file cannot be written.
  ElementLog(GstBaseTransform* element, Upstream& upstream, std::string path)
      : element_(element), upstream_(upstream), path_(std::move(path)), recorder_(path_) {}

  [[nodiscard]] LogRecorder& recorder() { return recorder_; }
  [[nodiscard]] LogHeader header() const;

  // Waits for the disk if `overflow` allows, and posts any failure or recovery of the disk.
  // Returns false if it has posted an error.
  bool wait_for_disk(LogWriter::Until condition, LogOverflow overflow);

 private:
  bool post_incidents(LogOverflow overflow);

  GstBaseTransform* element_;
  Upstream& upstream_;
  std::string path_;
  LogRecorder recorder_;
};

}  // namespace hdrb
