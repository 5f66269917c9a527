#include "input/time/timecode_counter.h"

extern "C" {
#include <libavutil/timecode.h>
}

#include <array>
#include <cmath>
#include <utility>

namespace hdrb {
namespace {

// The timecode in the frame's SEI or DPX header. Empty if there is none.
std::string own_timecode(const AVFrame& frame, AVRational rate) {
  const auto* words =
      reinterpret_cast<const uint32_t*>(frame_side_data(frame, AV_FRAME_DATA_S12M_TIMECODE));
  if (words == nullptr || words[0] == 0) return "";
  std::array<char, AV_TIMECODE_STR_SIZE> text{};
  return av_timecode_make_smpte_tc_string2(text.data(), rate, words[1], 0, 0);
}

// GStreamer takes only whole rates, and three of the NTSC family.
AVRational timecode_rate(AVRational rate) {
  const int nominal = static_cast<int>(std::lround(av_q2d(rate)));
  const bool is_ntsc = (nominal == 24 || nominal == 30 || nominal == 60) &&
                       av_q2d(rate) < nominal * (1.0 - 0.5 / 1001);
  return is_ntsc ? AVRational{nominal * 1000, 1001} : AVRational{nominal, 1};
}

std::optional<FrameTimecode> timecode_after(const std::string& start, int64_t frames,
                                            AVRational rate) {
  const bool drops = start.find_first_of(";.") != std::string::npos;
  if (drops) rate = av_mul_q(timecode_rate(rate), {1000, 1001});
  rate = timecode_rate(rate);
  AVTimecode counter;
  if (rate.num == 0 || frames < 0 ||
      av_timecode_init_from_string(&counter, rate, start.c_str(), nullptr) < 0)
    return std::nullopt;
  constexpr int kDroppingMinutesInADay = 1296;
  const int64_t day_frames =
      int64_t{counter.fps} * 86400 - (drops ? counter.fps / 15 * kDroppingMinutesInADay : 0);
  const auto count = static_cast<int>((counter.start + frames) % day_frames);
  Timecode value = timecode_of_frame(
      drops ? av_timecode_adjust_ntsc_framenum2(count, static_cast<int>(counter.fps)) : count,
      counter.fps);
  value.drop_frame = drops;
  return FrameTimecode{value, rate};
}

}  // namespace

std::optional<FrameTimecode> TimecodeCounter::next(const AVFrame& frame, const StartTimecode& start,
                                                   int64_t time_ns, AVRational rate) {
  if (rate.num == 0) return std::nullopt;
  Anchor anchor = latest_.value_or(Anchor{start, time_ns});
  if (!first_) first_ = anchor;
  if (anchor.timecode == first_->timecode && anchor.timecode != start)
    anchor = {{}, time_ns};  // the video that it belonged to has ended
  if (std::string own = own_timecode(frame, rate); !own.empty() && start.text.empty())
    anchor = {{std::move(own)}, time_ns};
  latest_ = anchor;
  if (anchor.timecode.text.empty()) return std::nullopt;
  // Times may be rounded, and a second field is half a frame on.
  const double frames = static_cast<double>(time_ns - anchor.time_ns) / 1e9 * av_q2d(rate);
  return timecode_after(
      anchor.timecode.text,
      anchor.timecode.frames_before + static_cast<int64_t>(std::floor(frames + 0.4)), rate);
}

}  // namespace hdrb
