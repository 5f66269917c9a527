#include "hdrvideosrc/timecode.h"

extern "C" {
#include <libavutil/timecode.h>
}

#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>

#include "hdrvideosrc/decoder.h"

namespace hdrb {
namespace {

using TimecodeText = std::array<char, AV_TIMECODE_STR_SIZE>;

// Of an SEI message, or of a DPX header.
std::string own_timecode(const AVFrame& frame, AVRational rate) {
  const auto* words =
      reinterpret_cast<const uint32_t*>(frame_side_data(frame, AV_FRAME_DATA_S12M_TIMECODE));
  if (words == nullptr || words[0] == 0) return "";
  TimecodeText text{};
  return av_timecode_make_smpte_tc_string2(text.data(), rate, words[1], 0, 0);
}

// Of MPEG-2. FFmpeg gives the later ones to the wrong frames, so only the first is of use.
std::string gop_timecode(const AVFrame& frame) {
  const uint8_t* side_data = frame_side_data(frame, AV_FRAME_DATA_GOP_TIMECODE);
  if (side_data == nullptr) return "";
  int64_t packed = 0;
  std::memcpy(&packed, side_data, sizeof packed);
  TimecodeText text{};
  return av_timecode_make_mpeg_tc_string(text.data(), static_cast<uint32_t>(packed));
}

// GStreamer takes only whole rates, and three of the NTSC family.
AVRational timecode_rate(AVRational rate) {
  const int nominal = static_cast<int>(std::lround(av_q2d(rate)));
  const bool is_ntsc = (nominal == 24 || nominal == 30 || nominal == 60) &&
                       av_q2d(rate) < nominal * (1.0 - 0.5 / 1001);
  return is_ntsc ? AVRational{nominal * 1000, 1001} : AVRational{nominal, 1};
}

std::optional<Timecode> counted_on(const std::string& start, int64_t frames, AVRational rate) {
  const bool drops = start.find_first_of(";.") != std::string::npos;
  Timecode timecode{timecode_rate(drops ? av_mul_q(timecode_rate(rate), {1000, 1001}) : rate),
                    drops};
  AVTimecode counter;
  if (timecode.rate.num == 0 || frames < 0 ||
      av_timecode_init_from_string(&counter, timecode.rate, start.c_str(), nullptr) < 0)
    return std::nullopt;
  counter.flags |= AV_TIMECODE_FLAG_24HOURSMAX;
  const int64_t day_frames = int64_t{counter.fps} * 86400 - (drops ? counter.fps / 15 * 1296 : 0);
  TimecodeText text{};
  av_timecode_make_string(&counter, text.data(), static_cast<int>(frames % day_frames));
  const int fields = std::sscanf(text.data(), "%u:%u:%u%*c%u", &timecode.hours, &timecode.minutes,
                                 &timecode.seconds, &timecode.frames);
  return fields == 4 ? std::optional(timecode) : std::nullopt;
}

}  // namespace

std::optional<Timecode> TimecodeCounter::next(const AVFrame& frame,
                                              const std::string& container_start, int64_t time_ns,
                                              AVRational rate) {
  if (rate.num == 0) return std::nullopt;
  if (!first_) {
    latest_ = first_ = {container_start.empty() ? gop_timecode(frame) : container_start, time_ns};
  }
  if (std::string own = own_timecode(frame, rate); !own.empty() && container_start.empty())
    latest_ = {std::move(own), time_ns};
  if (!latest_ || latest_->text.empty()) return std::nullopt;
  // Times may be rounded, and a second field is half a frame on.
  const double frames = static_cast<double>(time_ns - latest_->time_ns) / 1e9 * av_q2d(rate);
  return counted_on(latest_->text, static_cast<int64_t>(std::floor(frames + 0.4)), rate);
}

}  // namespace hdrb
