#include "input/pictures/decoder.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "input/read_error.h"
#include "pixels/picture.h"

namespace hdrb {

namespace {

constexpr int kMaxDecoderThreads = 64;

void check_size(int width_px, int height_px) {
  if (std::max(width_px, height_px) <= kMaxPictureSidePx) return;
  throw ReadError(ReadError::Kind::unsupported,
                  fmt::format("the picture is {}x{}, and the limit is {} pixels a side", width_px,
                              height_px, kMaxPictureSidePx));
}

// For a codec that is not identified, or whose parameters the decoder rejects. `scan` answers
// no_decoder by trying GStreamer, but mxfdemux can crash on the damaged headers that cause this.
ReadError unusable_codec(const Track& track, const std::string& cause) {
  if (!track.is_in_mxf) return {ReadError::Kind::no_decoder, cause};
  return {ReadError::Kind::malformed, fmt::format("{}; the MXF header may be damaged", cause)};
}

const AVCodec& find_decoder(const Track& track) {
  const AVCodecParameters& parameters = *track.parameters;
  if (const AVCodec* codec = avcodec_find_decoder(parameters.codec_id)) return *codec;
  const auto cause = [](const char* name) {
    return fmt::format("there is no decoder for its codec, {}", name);
  };
  if (parameters.codec_id != AV_CODEC_ID_NONE)
    throw ReadError(ReadError::Kind::no_decoder, cause(avcodec_get_name(parameters.codec_id)));
  char tag[AV_FOURCC_MAX_STRING_SIZE];
  throw unusable_codec(
      track, cause(parameters.codec_tag != 0 ? av_fourcc_make_string(tag, parameters.codec_tag)
                                             : "which is not identified"));
}

void set_extradata(AVCodecContext& context, std::span<const uint8_t> extradata) {
  av_freep(&context.extradata);
  context.extradata_size = static_cast<int>(extradata.size());
  if (extradata.empty()) return;
  context.extradata =
      static_cast<uint8_t*>(allocated(av_mallocz(extradata.size() + AV_INPUT_BUFFER_PADDING_SIZE)));
  std::ranges::copy(extradata, context.extradata);
}

}  // namespace

Decoder::Decoder(const Track& track, std::span<const uint8_t> extradata, int threads,
                 bool starts_whole)
    : ledger_(track.parameters->codec_id, starts_whole) {
  const AVCodecParameters& parameters = *track.parameters;
  check_size(parameters.width, parameters.height);
  const AVCodec& codec = find_decoder(track);
  context_.reset(allocated(avcodec_alloc_context3(&codec)));
  AVCodecContext& context = *context_;
  if (avcodec_parameters_to_context(&context, &parameters) < 0) throw std::bad_alloc();
  set_extradata(context, extradata);
  context.color_trc = AVCOL_TRC_UNSPECIFIED;
  context.color_primaries = AVCOL_PRI_UNSPECIFIED;
  context.colorspace = AVCOL_SPC_UNSPECIFIED;
  context.color_range = AVCOL_RANGE_UNSPECIFIED;
  context.chroma_sample_location = AVCHROMA_LOC_UNSPECIFIED;
  context.bits_per_raw_sample = 0;
  context.framerate = {0, 1};
  context.pkt_timebase = track.time_base;
  context.thread_count = std::min(threads, kMaxDecoderThreads);
  context.flags |= AV_CODEC_FLAG_UNALIGNED;  // otherwise a crop on the left is rounded
  // Otherwise the decoder guesses the reordering depth, and drops frames whenever it guessed low.
  if (codec.id == AV_CODEC_ID_H264) context.strict_std_compliance = FF_COMPLIANCE_STRICT;
  const ThreadErrors errors;
  if (const int result = avcodec_open2(&context, &codec, nullptr); result < 0) {
    throw unusable_codec(
        track, fmt::format("the {} decoder cannot start: {}", codec.name, errors.explain(result)));
  }
}

// Each of the decoder's threads takes a copy of `opaque` along with its packet.
void Decoder::listen_for_errors_in(DamagedSpan span) {
  // H.264 flags its damaged frames itself, and logs errors about healthy streams too.
  const bool means_damage = context_->codec_id != AV_CODEC_ID_H264;
  if (std::ssize(listeners_) > int64_t{2} * kMaxDecoderThreads) listeners_.pop_front();
  context_->opaque = &listeners_.emplace_back([this, span, means_damage](const std::string& text) {
    note_error(text, means_damage ? std::optional(span) : std::nullopt);
  });
}

void Decoder::note_error(const std::string& text, std::optional<DamagedSpan> span) {
  constexpr size_t kMaxSpans = 256;
  const std::lock_guard lock(mutex_);
  if (first_error_.empty()) first_error_ = text;
  if (span && damaged_spans_.size() < kMaxSpans) damaged_spans_.push_back(*span);
}

void Decoder::note_failure(int code) {
  if (code == AVERROR(ENOMEM)) throw std::bad_alloc();
  failed_ = true;
  note_error(av_error_text(code), std::nullopt);
}

void Decoder::send(const Packet& packet) {
  const AVPacket& data = *packet.data;
  // Frames that are shown before this one may be predicted from it.
  const int64_t first =
      packet.is_key() && data.pts != AV_NOPTS_VALUE ? data.pts : decode_time(data);
  const DamagedSpan span{first, std::max(first, data.pts)};
  listen_for_errors_in(span);
  ledger_.note_packet(data);
  if (packet.damaged) note_error("", span);
  if (const int result = avcodec_send_packet(context_.get(), &data); result < 0)
    note_failure(result);
}

void Decoder::drain() {
  draining_ = true;
  const int result = avcodec_send_packet(context_.get(), nullptr);
  if (result < 0 && result != AVERROR_EOF) note_failure(result);
}

std::optional<DecodedFrame> Decoder::receive() {
  FramePtr frame(allocated(av_frame_alloc()));
  for (int failures = 0; failures < 2 * kMaxDecoderThreads;) {
    const int result = avcodec_receive_frame(context_.get(), frame.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) break;
    if (result < 0) {
      note_failure(result);
      ++failures;
      continue;
    }
    check_size(frame->width, frame->height);
    const int lost = ledger_.note_frame(*frame);
    failed_ = failed_ || lost > 0;
    const bool damaged = take_damage(*frame);
    ledger_.mend_time(*frame);
    return DecodedFrame{std::move(frame), damaged, context_->bits_per_raw_sample,
                        plausible_rate(context_->framerate), lost};
  }
  return std::nullopt;
}

bool Decoder::take_damage(const AVFrame& frame) {
  const int64_t known_time = frame.pts != AV_NOPTS_VALUE ? frame.pts : frame.pkt_dts;
  const int64_t time = known_time != AV_NOPTS_VALUE ? known_time : INT64_MAX;
  const std::lock_guard lock(mutex_);
  const bool damaged =
      std::exchange(failed_, false) || frame.decode_error_flags != 0 ||
      (frame.flags & AV_FRAME_FLAG_CORRUPT) != 0 ||
      std::ranges::any_of(damaged_spans_, [time](DamagedSpan span) { return span.first <= time; });
  std::erase_if(damaged_spans_, [time](DamagedSpan span) { return span.last <= time; });
  const bool is_refresh = is_key_frame(frame) || frame.pict_type == AV_PICTURE_TYPE_I;
  references_damaged_ = damaged || (references_damaged_ && !is_refresh);
  return references_damaged_;
}

bool Decoder::has_unreported_damage() const {
  const std::lock_guard lock(mutex_);
  return failed_ || !damaged_spans_.empty() || ledger_.lost_at_end() > 0;
}

std::string Decoder::first_error() const {
  const std::lock_guard lock(mutex_);
  return first_error_;
}

}  // namespace hdrb
