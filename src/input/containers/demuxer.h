// An open AVFormatContext, with every stream's packets as FFmpeg gives them.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>

#include "input/bytes/input.h"
#include "input/bytes/tls_tunnel.h"
#include "input/containers/container_header.h"
#include "input/ffmpeg_log.h"

namespace hdrb {

// Its methods throw ReadError or ReadInterrupted.
class Demuxer {
 public:
  // `input` is null for RTSP, where FFmpeg does its own reading.
  Demuxer(Location location, std::unique_ptr<Input> input, const ReadContext& context,
          std::string mp4_key_hex = {});

  [[nodiscard]] AVFormatContext& format() const { return *format_; }
  [[nodiscard]] std::span<AVStream*> streams() const {
    return {format_->streams, format_->nb_streams};
  }
  // `names` is a comma-separated list of FFmpeg's demuxers.
  [[nodiscard]] bool is_format(const char* names) const;
  [[nodiscard]] Input* input() const { return input_.get(); }

  // What FFmpeg does not pass on.
  const ContainerHeader& header();
  bool has_several_edits();
  // FFmpeg misplaces frames after the first of several edits. So where the source can seek, packets
  // keep their media times, and the edits are left to the caller.
  [[nodiscard]] bool leaves_edits() const { return leaves_edits_; }

  // Reads ahead, to fill in what the header left out.
  void probe(bool live);
  // Null at the end, or at a splice.
  PacketPtr read();
  // Whether the demuxer has skipped over anything before a packet at this offset. It says so once.
  bool take_loss_before(int64_t offset);
  // Reopens the demuxer after a splice; its streams appear as their packets arrive. Returns false
  // if the source has really ended.
  bool resume_after_splice();
  // Throws if the source ended early or badly.
  void check_ending();

 private:
  static constexpr int64_t kAnyOffset = -1;

  std::string prepare_rtsp(AvOptions& options);
  void open(const AVInputFormat* input_format);
  void handle_error();
  void throw_if_failed() const;

  Location location_;
  const ReadContext& context_;
  std::string mp4_key_hex_;
  ErrorListener listener_{[this](const std::string& /*text*/) { handle_error(); }};
  std::unique_ptr<Input> input_;
  std::optional<TlsTunnel> tunnel_;
  FormatPtr format_;
  std::optional<ContainerHeader> header_;
  bool leaves_edits_ = false;
  bool reading_ = false;
  std::set<int64_t> loss_offsets_;
  std::string read_failure_;
};

}  // namespace hdrb
