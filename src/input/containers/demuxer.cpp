#include "input/containers/demuxer.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "base/loss_words.h"
#include "base/owned.h"
#include "input/bytes/protocol_options.h"
#include "input/read_error.h"

namespace hdrb {

namespace {

// For the files that a container refers to. IMF's demuxer calls it for contexts of its own.
int open_nested(AVFormatContext* format, AVIOContext** io, const char* url, int flags,
                AVDictionary** options) {
  static const auto default_open =
      Owned<AVFormatContext, avformat_free_context>(allocated(avformat_alloc_context()))->io_open;
  AvOptions own;
  if (options == nullptr) options = own.get();
  av_dict_set(options, "tls_verify", "1", 0);
  return default_open(format, io, url, flags, options);
}

}  // namespace

// A transport stream flags its own damaged packets, and its errors may be about the audio.
// Matroska's packets come in the order of the file, and may have been read well ahead.
void Demuxer::handle_error() {
  if (!reading_ || is_format("mpegts,rtsp")) return;
  loss_offsets_.insert(is_format("matroska") ? avio_tell(format_->pb) : kAnyOffset);
}

bool Demuxer::take_loss_before(int64_t offset) {
  return std::erase_if(loss_offsets_,
                       [offset](int64_t lost) { return lost <= offset || offset < 0; }) > 0;
}

const ContainerHeader& Demuxer::header() {
  if (header_) return *header_;
  const auto is = [this](const char* name) {
    return input_ && av_match_name(name, input_->format()->name) != 0;
  };
  return header_.emplace(is("mov")        ? read_mp4_header(input_->random_reader())
                         : is("matroska") ? read_matroska_header(input_->random_reader())
                         : is("mxf")      ? read_mxf_header(input_->random_reader())
                                          : ContainerHeader{});
}

bool Demuxer::has_several_edits() {
  return std::ranges::any_of(header().videos,
                             [](const auto& video) { return video.second.edits.size() > 1; });
}

Demuxer::Demuxer(Location location, std::unique_ptr<Input> input, const ReadContext& context,
                 std::string mp4_key_hex)
    : location_(std::move(location)),
      context_(context),
      mp4_key_hex_(std::move(mp4_key_hex)),
      input_(std::move(input)) {
  open(input_ ? input_->format() : nullptr);
}

// Returns the URL to open.
std::string Demuxer::prepare_rtsp(AvOptions& options) {
  const FeedAddress feed = feed_address(location_.url);
  options.set(feed.options);
  if (const auto transport = feed.options.find("rtsp_transport");
      transport != feed.options.end() &&
      av_match_name(transport->second.c_str(), "tcp,udp,udp_multicast,http") == 0)
    throw ReadError(ReadError::Kind::unsupported,
                    "rtsp_transport must be tcp, udp, udp_multicast or http");
  if (location_.scheme() == "rtsp") return feed.url;
  // The media must stay within the tunnel, and a redirection must not go round it.
  options.set("rtsp_transport", "tcp");
  options.set("protocol_whitelist", "tcp");
  return tunnel_.emplace(feed, context_).url();
}

void Demuxer::open(const AVInputFormat* input_format) {
  AvOptions options;
  set_protocol_options(location_, options);
  // Otherwise an image demuxer reads the whole source at once, and its size may be unknown.
  constexpr int64_t kPictureReadBytes = 65536;
  if (input_format != nullptr && has_image_parser(*input_format))
    options.set("frame_size", kPictureReadBytes);
  std::string url = location_.kind == Location::Kind::url ? location_.url
                                                          : fmt::format("file:{}", location_.path);
  leaves_edits_ = input_ && input_->seekable() && has_several_edits();
  if (leaves_edits_) options.set("ignore_editlist", 1);
  if (!mp4_key_hex_.empty()) options.set("decryption_key", mp4_key_hex_);
  if (!input_) url = prepare_rtsp(options);
  AVFormatContext* format = allocated(avformat_alloc_context());
  format->interrupt_callback = context_.interrupt_callback();
  if (input_format == av_find_input_format("imf"))
    format->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL;
  format->opaque = &listener_;
  format->pb = input_ ? input_->io() : nullptr;
  format->io_open = open_nested;
  const ThreadErrors errors;
  const int result = avformat_open_input(&format, url.c_str(), input_format, options.get());
  format_.reset(format);
  throw_if_failed();
  if (result >= 0) return;
  if (errors.protocol_was_refused() && tunnel_)
    throw ReadError(ReadError::Kind::unreadable,
                    "the server redirects to another address: give that one");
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
      loss_offsets_.insert(kAnyOffset);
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
    context_.warn({fmt::format("The source ends in the middle of a packet. {}.", kMayBeTruncated)});
}

}  // namespace hdrb
