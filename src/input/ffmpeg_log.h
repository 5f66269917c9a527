// Catches the errors that FFmpeg reports only in its log. The reader's own messages go to its
// trace, without the secrets of any URL, and all others stay the host's.
#pragma once

#include <functional>
#include <string>

#include "input/ffmpeg.h"
#include "input/log_callback.h"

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

 private:
  BorrowedLog log_;
};

// While it exists, whatever is logged on this thread is the reader's, and it records the first
// error.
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
  BorrowedLog log_;
  ThreadErrors* outer_;
};

}  // namespace hdrb
