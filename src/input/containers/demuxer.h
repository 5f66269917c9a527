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
  Demuxer(const Location& location, const ReadContext& context);

  [[nodiscard]] AVFormatContext& format() const { return *format_; }
  [[nodiscard]] std::span<AVStream*> streams() const {
    return {format_->streams, format_->nb_streams};
  }
  // `names` is a comma-separated list of FFmpeg's demuxers.
  [[nodiscard]] bool is_format(const char* names) const;
  [[nodiscard]] bool is_playlist() const { return is_format("hls,dash"); }
  // Null where FFmpeg does its own reading: for RTSP and for remote playlists.
  [[nodiscard]] Input* input() const { return input_.get(); }

  // Reads ahead, to fill in what the header left out.
  void probe(bool live);
  // Null at the end, or at a splice.
  PacketPtr read();
  // Whether the demuxer has skipped over anything since the last call.
  bool take_loss() { return std::exchange(lost_data_, false); }
  // The DASH demuxer goes on without a segment that it cannot open, and does not say which.
  [[nodiscard]] bool has_missed_dash_segment() const { return missed_dash_segment_; }
  void note_missing_segment(const std::string& description);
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
  void handle_error(const std::string& text);
  [[nodiscard]] const char* forbidden_address_text() const;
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
  bool missed_dash_segment_ = false;
  std::string missing_segment_;
  std::string read_failure_;
};

}  // namespace hdrb
