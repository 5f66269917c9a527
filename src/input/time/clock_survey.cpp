#include "input/time/clock_survey.h"

#include "input/containers/demuxer.h"
#include "input/time/packet_clock.h"

namespace hdrb {
namespace {

struct ClockSample {
  int64_t offset_bytes;
  int64_t clock;
};

constexpr AVRational kMpegTick{1, 90000};
constexpr int kMpegClockBits = 33;

// The first timestamp after this offset. It reads a few more frames, so that the splice finder
// sees the transport stream's tables.
std::optional<ClockSample> sample_at(Demuxer& demuxer, int stream_id, int64_t offset_bytes) {
  constexpr int kFrames = 12;
  constexpr int64_t kMaxBytes = 8 << 20;
  if (av_seek_frame(&demuxer.format(), -1, offset_bytes, AVSEEK_FLAG_BYTE) < 0) return std::nullopt;
  demuxer.input()->watch_from_here();
  std::optional<ClockSample> sample;
  for (int frames = 0;
       frames < kFrames && avio_tell(demuxer.format().pb) < offset_bytes + kMaxBytes;) {
    const PacketPtr packet = demuxer.read();
    if (!packet) break;
    if (demuxer.streams()[packet->stream_index]->id != stream_id ||
        decode_time(*packet) == AV_NOPTS_VALUE)
      continue;
    if (frames++ == 0) sample = {offset_bytes, decode_time(*packet)};
  }
  return sample;
}

}  // namespace

ClockSurvey survey_clock(const Location& location, int stream_id, const ReadContext& context) {
  constexpr int kSamples = 24;
  constexpr int64_t kReorderTicks = 18000;
  Demuxer demuxer(location, std::make_unique<Input>(location, context), context);
  demuxer.input()->release_head();
  demuxer.format().flags |= AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN;
  demuxer.input()->follow_pid(stream_id);
  const int64_t size_bytes = avio_size(demuxer.format().pb);
  ClockSurvey survey;
  std::optional<ClockSample> before;
  int64_t rising_ticks = 0;
  int64_t rising_bytes = 0;
  for (int i = 0; i < kSamples && !demuxer.input()->has_splice(); ++i) {
    const auto sample = sample_at(demuxer, stream_id, av_rescale(size_bytes, i, kSamples));
    if (sample && before) {
      const int64_t step = clock_step(before->clock, sample->clock, kMpegClockBits);
      if (step < -kReorderTicks) {
        survey.continuous = false;
      } else {
        rising_ticks += step;
        rising_bytes += sample->offset_bytes - before->offset_bytes;
      }
    }
    if (sample) before = sample;
  }
  if (demuxer.input()->has_splice()) survey.continuous = false;
  if (!survey.continuous && rising_ticks > 0 && rising_bytes > 0) {
    survey.duration_ns =
        av_rescale_q(av_rescale(rising_ticks, size_bytes, rising_bytes), kMpegTick, kNanosecond);
  }
  return survey;
}

}  // namespace hdrb
