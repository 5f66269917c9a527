// Hands a source's bytes to FFmpeg, and watches them on the way for truncation, splices and cues.
#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "input/bytes/byte_stream.h"
#include "input/bytes/read_at.h"
#include "input/containers/splice_finder.h"
#include "input/containers/truncation.h"
#include "input/cues/cue_finder.h"

namespace hdrb {

// Whether it is a format of still pictures, such as PNG.
bool is_image_format(const AVInputFormat& format);
// Whether FFmpeg can also find where each picture ends, when several are concatenated.
bool has_image_parser(const AVInputFormat& format);

class Input {
 public:
  // Opens it and finds its format. Throws ReadError.
  Input(const Location& location, const ReadContext& context);
  // `location` only helps to find the format.
  Input(std::unique_ptr<ByteStream> bytes, const Location& location, const ReadContext& context);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input() = default;

  [[nodiscard]] AVIOContext* io() const { return io_.get(); }
  // HLS or DASH. It may then have no format().
  [[nodiscard]] bool is_playlist() const;
  [[nodiscard]] const AVInputFormat* format() const { return format_; }
  [[nodiscard]] bool seekable() const { return bytes_->seekable; }

  [[nodiscard]] std::optional<int64_t> size_bytes() const { return bytes_->size_bytes; }
  // The first bytes, as far as they have been read. They are kept until release_head().
  [[nodiscard]] std::string_view head() const { return head_; }
  void release_head();
  // It does not disturb io().
  [[nodiscard]] ReadAt random_reader();

  // FFmpeg treats a read error as the end of the source. This throws that error, if there was one.
  void throw_if_failed() const;
  Truncation check_truncation();
  // The longest that a read has had to wait since the last call.
  int64_t take_longest_wait_ns() { return std::exchange(longest_wait_ns_, 0); }

  // Looks for splices of this PID only.
  void follow_pid(int pid);
  // At a splice in a transport stream, io() reports the end, so that the demuxer outputs all the
  // packets that it holds.
  [[nodiscard]] bool has_splice() const { return splice_offset_.has_value(); }
  // Makes io() a new, unseekable stream that starts at the splice.
  void resume_after_splice();
  // After a seek: looks for splices from here on.
  void watch_from_here();
  // Of a transport stream.
  CueFinder& cues() { return cue_finder_; }

 private:
  static void free_io(AVIOContext** io);
  void make_io(bool can_seek);
  void find_format(const Location& location);
  int read(std::span<uint8_t> into);
  int read_source(std::span<uint8_t> into);
  int64_t seek(int64_t offset, int whence);

  const ReadContext& context_;
  std::unique_ptr<ByteStream> bytes_;
  AvPtr<AVIOContext, free_io> io_;
  const AVInputFormat* format_ = nullptr;
  int64_t offset_ = 0;
  std::string head_;
  size_t head_limit_bytes_ = 32 << 20;
  std::exception_ptr failure_;
  int64_t longest_wait_ns_ = 0;
  TruncationCheck truncation_;

  std::optional<SpliceFinder> splice_finder_{std::in_place};
  CueFinder cue_finder_;
  int64_t watched_offset_ = 0;  // the finders have seen the bytes before it
  std::optional<int64_t> splice_offset_;
  std::string unread_;  // bytes after the splice, already read from an unseekable source
};

}  // namespace hdrb
