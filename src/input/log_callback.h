// Borrows FFmpeg's one log callback from the process, and gives it back.
#pragma once

#include <cstdarg>

namespace hdrb {

// Returns whether the message was the reader's. Any other goes on to the host's callback.
using LogFilter = bool (*)(void* context, int level, const char* format, va_list arguments);

// While one exists, `filter` sees each message first. They must all have the same filter.
class BorrowedLog {
 public:
  explicit BorrowedLog(LogFilter filter);
  BorrowedLog(const BorrowedLog&) = delete;
  BorrowedLog& operator=(const BorrowedLog&) = delete;
  ~BorrowedLog();
};

}  // namespace hdrb
