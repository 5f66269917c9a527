// An open AVFormatContext, with every stream's packets as FFmpeg gives them.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <utility>

#include "input/bytes/input.h"
#include "input/ffmpeg_log.h"

namespace hdrb {

// Its methods throw ReadError or ReadInterrupted.
class Demuxer {
 public:
  // `input` is null for RTSP, where FFmpeg does its own reading.
  Demuxer(Location location, std::unique_ptr<Input> input, const ReadContext& context);

  [[nodiscard]] AVFormatContext& format() const { return *format_; }
  [[nodiscard]] std::span<AVStream*> streams() const {
    return {format_->streams, format_->nb_streams};
  }
  // `names` is a comma-separated list of FFmpeg's demuxers.
  [[nodiscard]] bool is_format(const char* names) const;
  [[nodiscard]] Input* input() const { return input_.get(); }

  // Reads ahead, to fill in what the header left out.
  void probe(bool live);
  // Null at the end, or at a splice.
  PacketPtr read();
  // Whether the demuxer has skipped over anything since the last call.
  bool take_loss() { return std::exchange(lost_data_, false); }
  // Reopens the demuxer after a splice; its streams appear as their packets arrive. Returns false
  // if the source has really ended.
  bool resume_after_splice();
  // Throws if the source ended early or badly.
  void check_ending();

 private:
  struct Listener : ErrorListener {
    explicit Listener(Demuxer& demuxer);
    Demuxer& owner;
  };

  void open(const AVInputFormat* input_format);
  void handle_error();
  void throw_if_failed() const;
  static int open_nested(AVFormatContext* format, AVIOContext** io, const char* url, int flags,
                         AVDictionary** options);

  Location location_;
  const ReadContext& context_;
  Listener listener_{*this};
  std::unique_ptr<Input> input_;
  FormatPtr format_;
  decltype(AVFormatContext::io_open) default_open_ = nullptr;
  bool reading_ = false;
  bool lost_data_ = false;
  std::string read_failure_;
};

}  // namespace hdrb
