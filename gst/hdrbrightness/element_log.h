// The log at `location`, with the policy for a disk that cannot keep up.
#pragma once

#include <gst/base/gstbasetransform.h>

#include <atomic>

#include "hdrbrightness/meter_settings.h"
#include "record/log_format.h"
#include "record/log_writer.h"

namespace hdrb {

class ElementLog {
 public:
  // Throws std::system_error if the file cannot be opened.
  ElementLog(GstBaseTransform* element, std::string path)
      : element_(element), path_(std::move(path)), writer_(path_) {}

  // From the streaming thread, with no lock held. Writes the header if it is due, posts a fault,
  // and waits for the disk unless the picture is live.
  void keep_up(LogWriter::Until condition, LogOverflow overflow);

  // These never block. Before the header, nothing has happened that a line could describe.
  void append(const std::string& line) {
    if (has_header_) writer_.append(line);
  }
  void append_summary(const Summary& summary) { writer_.append_summary(summary); }

 private:
  [[nodiscard]] bool source_is_live() const;
  [[nodiscard]] std::string source_uri() const;
  void post_fault();

  GstBaseTransform* element_;
  std::string path_;
  LogWriter writer_;
  std::atomic<bool> has_header_ = false;
};

}  // namespace hdrb
