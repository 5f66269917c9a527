#include "input/containers/demuxer.h"

#include <fmt/format.h>

#include <chrono>
#include <thread>

#include "input/bytes/protocol_options.h"
#include "input/read_error.h"

namespace hdrb {

Demuxer::Listener::Listener(Demuxer& demuxer)
    : ErrorListener([&demuxer](const std::string& /*text*/) { demuxer.handle_error(); }),
      owner(demuxer) {}

// A transport stream flags its own damaged packets, and its errors may be about the audio.
void Demuxer::handle_error() {
  if (reading_ && !is_format("mpegts,rtsp")) lost_data_ = true;
}

Demuxer::Demuxer(Location location, std::unique_ptr<Input> input, const ReadContext& context)
    : location_(std::move(location)), context_(context), input_(std::move(input)) {
  open(input_ ? input_->format() : nullptr);
}

void Demuxer::open(const AVInputFormat* input_format) {
  AvOptions options;
  set_protocol_options(location_, options);
  // Otherwise an image demuxer reads the whole source at once, and its size may be unknown.
  constexpr int64_t kPictureReadBytes = 65536;
  if (input_format != nullptr && has_image_parser(*input_format))
    options.set("frame_size", kPictureReadBytes);
  const std::string url = location_.kind == Location::Kind::url
                              ? location_.url
                              : fmt::format("file:{}", location_.path);
  AVFormatContext* format = allocated(avformat_alloc_context());
  format->interrupt_callback = context_.interrupt_callback();
  if (input_format == av_find_input_format("imf"))
    format->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL;
  format->opaque = static_cast<ErrorListener*>(&listener_);
  format->pb = input_ ? input_->io() : nullptr;
  default_open_ = std::exchange(format->io_open, open_nested);
  const ThreadErrors errors;
  const int result = avformat_open_input(&format, url.c_str(), input_format, options.get());
  format_.reset(format);
  throw_if_failed();
  if (result >= 0) return;
  if (errors.protocol_was_refused()) {
    throw ReadError(ReadError::Kind::unreadable,
                    location_.kind == Location::Kind::url
                        ? "a remote playlist may name only network addresses"
                        : "a local playlist may not open a network address");
  }
  const bool truncated = input_ && input_->check_truncation() == Truncation::certain;
  throw ReadError(ReadError::Kind::malformed,
                  fmt::format("{}: {}", truncated ? kTruncatedCause : "cannot open it",
                              errors.explain(result)));
}

// For the files that a container refers to.
int Demuxer::open_nested(AVFormatContext* format, AVIOContext** io, const char* url, int flags,
                         AVDictionary** options) {
  Demuxer& self = static_cast<Listener*>(static_cast<ErrorListener*>(format->opaque))->owner;
  if (options != nullptr) av_dict_set(options, "tls_verify", "1", 0);
  return self.default_open_(format, io, url, flags, options);
}

bool Demuxer::is_format(const char* names) const {
  return av_match_list(format_->iformat->name, names, ',') > 0;
}

void Demuxer::throw_if_failed() const {
  context_.throw_if_interrupted();
  if (input_) input_->throw_if_failed();
}

void Demuxer::probe(bool live) {
  constexpr int64_t kLiveProbeUs = 400'000;
  if (live) format_->max_analyze_duration = kLiveProbeUs;
  // The headers of these formats are enough, so probing need not decode any frames.
  if (is_format("mov,matroska,ivf")) format_->codec_whitelist = av_strdup("none");
  const ThreadErrors errors;
  reading_ = true;
  avformat_find_stream_info(format_.get(), nullptr);  // the decoder supplies whatever this misses
  reading_ = false;
  throw_if_failed();
}

PacketPtr Demuxer::read() {
  constexpr int kMaxFailuresInARow = 64;
  constexpr std::chrono::milliseconds kRetryAfter{10};
  PacketPtr packet(allocated(av_packet_alloc()));
  for (int failures = 0;;) {
    const ThreadErrors errors;
    reading_ = true;
    const int result = av_read_frame(format_.get(), packet.get());
    reading_ = false;
    throw_if_failed();
    if (result >= 0) return packet;
    if (result == AVERROR_EOF) return nullptr;
    if (result == AVERROR(EAGAIN)) {
      if (!input_) std::this_thread::sleep_for(kRetryAfter);
    } else if (result == AVERROR_INVALIDDATA && ++failures < kMaxFailuresInARow) {
      lost_data_ = true;
    } else {
      read_failure_ = errors.explain(result);
      return nullptr;
    }
  }
}

bool Demuxer::resume_after_splice() {
  if (!input_ || !input_->has_splice()) return false;
  format_.reset();
  input_->resume_after_splice();
  open(input_->format());
  return true;
}

void Demuxer::check_ending() {
  const Truncation truncation = input_ ? input_->check_truncation() : Truncation::none_seen;
  if (truncation == Truncation::certain)
    throw ReadError(ReadError::Kind::malformed, kTruncatedCause);
  if (!read_failure_.empty())
    throw ReadError(ReadError::Kind::malformed, fmt::format("reading failed: {}", read_failure_));
  if (truncation == Truncation::in_mid_packet)
    context_.warn({"The source ends in the middle of a packet. It may be truncated."});
}

}  // namespace hdrb
