// Catches the errors that FFmpeg reports only in its log, and sends that log to the reader's trace
// without the secrets of any URL.
#pragma once

#include <functional>
#include <string>

#include "input/ffmpeg.h"

namespace hdrb {

// While an ErrorListener exists, it receives the errors of each format or codec context whose
// `opaque` points to it, from any thread.
class ErrorListener {
 public:
  explicit ErrorListener(std::function<void(const std::string&)> callback);
  ErrorListener(const ErrorListener&) = delete;
  ErrorListener& operator=(const ErrorListener&) = delete;
  ~ErrorListener();

  const std::function<void(const std::string&)> on_error;
};

// While it exists, it records the first error that is logged on this thread, in any context.
class ThreadErrors {
 public:
  ThreadErrors();
  ThreadErrors(const ThreadErrors&) = delete;
  ThreadErrors& operator=(const ThreadErrors&) = delete;
  ~ThreadErrors();

  // The text of an error code, with the first error that was logged.
  [[nodiscard]] std::string explain(int code) const;

  // Whether FFmpeg refused a protocol that set_protocol_options does not allow.
  [[nodiscard]] bool protocol_was_refused() const {
    return first.find("not on whitelist") != std::string::npos;
  }

  std::string first;

 private:
  ThreadErrors* outer_;
};

}  // namespace hdrb
