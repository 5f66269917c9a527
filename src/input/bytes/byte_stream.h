// The bytes of a file, a pipe or a URL. Every wait can be interrupted.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "input/location.h"
#include "input/read_context.h"

namespace hdrb {

class ByteStream {
 public:
  ByteStream() = default;
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  virtual ~ByteStream() = default;

  // Waits for some bytes, and returns their count, or FFmpeg's code for the end or an error.
  // Unless the stream is seekable, `offset` is where the last read ended.
  virtual int read(int64_t offset, std::span<uint8_t> into) = 0;

  std::optional<int64_t> size_bytes;
  bool seekable = false;
  bool local_file = false;
};

// These throw ReadError.
std::unique_ptr<ByteStream> open_bytes(const Location& location, const ReadContext& context);

constexpr int64_t kMaxSpoolBytes = int64_t{8} << 30;

// Reads `io` to its end into an unlinked temporary file, which is seekable. `declared_bytes` is 0
// if the size is unknown.
std::unique_ptr<ByteStream> spool_to_file(AVIOContext* io, int64_t declared_bytes,
                                          int64_t max_bytes = kMaxSpoolBytes);

}  // namespace hdrb
