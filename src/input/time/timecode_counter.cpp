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
  if (std::string text = metadata_value(frame.metadata, kSeiTimecodeKey); !text.empty())
    return text;
  const auto* words =
      reinterpret_cast<const uint32_t*>(frame_side_data(frame, AV_FRAME_DATA_S12M_TIMECODE));
  if (words == nullptr || words[0] == 0) return "";
  std::array<char, AV_TIMECODE_STR_SIZE> text{};
  return av_timecode_make_smpte_tc_string2(text.data(), rate, words[1], 0, 0);
}

// A whole rate, or one of the NTSC family.
AVRational timecode_rate(AVRational rate, bool drops) {
  const int nominal = static_cast<int>(std::lround(av_q2d(rate)));
  const bool is_ntsc = drops || ((nominal == 24 || nominal == 30 || nominal == 60) &&
                                 av_q2d(rate) < nominal * (1.0 - 0.5 / 1001));
  return is_ntsc ? AVRational{nominal * 1000, 1001} : AVRational{nominal, 1};
}

std::optional<FrameTimecode> timecode_after(const std::string& start, int64_t frames,
                                            AVRational rate) {
  const bool drops = start.find_first_of(";.") != std::string::npos;
  rate = timecode_rate(rate, drops);
  AVTimecode counter;
  if (rate.num == 0 || frames < 0 ||
      av_timecode_init_from_string(&counter, rate, start.c_str(), nullptr) < 0)
    return std::nullopt;
  constexpr int kDroppingMinutesInADay = 1296;
  const int64_t day_frames =
      int64_t{counter.fps} * 86400 - (drops ? counter.fps / 15 * kDroppingMinutesInADay : 0);
  const auto count = static_cast<int>((counter.start + frames % day_frames) % day_frames);
  Timecode value = timecode_of_frame(
      drops ? av_timecode_adjust_ntsc_framenum2(count, static_cast<int>(counter.fps)) : count,
      counter.fps);
  value.drop_frame = drops;
  if (drops && counter.fps > 100) value.frame_digits = 3;
  return FrameTimecode{value, rate};
}

}  // namespace

std::optional<FrameTimecode> TimecodeCounter::next(const AVFrame& frame, const StartTimecode& start,
                                                   int64_t time_ns, AVRational rate,
                                                   int lost_frames) {
  if (rate.num == 0) return std::nullopt;
  Anchor anchor = latest_.value_or(
      Anchor{start, time_ns - av_rescale_q(lost_frames, av_inv_q(rate), kNanosecond)});
  if (!first_) first_ = anchor;
  if (anchor.timecode == first_->timecode && anchor.timecode != start)
    anchor = {{}, time_ns};  // the video that it belonged to has ended
  if (std::string own = own_timecode(frame, rate); !own.empty() && start.text.empty())
    anchor = {{std::move(own)}, time_ns};
  latest_ = anchor;
  if (anchor.timecode.text.empty()) return std::nullopt;
  // Times may be rounded, and a second field is half a frame on.
  const auto early_ns = static_cast<int64_t>(0.4e9 / av_q2d(rate));
  const int64_t late_ns = av_sat_add64(time_ns, early_ns);
  int64_t since_ns = av_sat_sub64(late_ns, anchor.time_ns);
  for (const Edit& edit : anchor.timecode.edits) {
    if (edit.start_ns <= late_ns) since_ns = av_sat_add64(late_ns - edit.start_ns, edit.media_ns);
  }
  const auto frames =
      static_cast<int64_t>(std::floor(static_cast<double>(since_ns) / 1e9 * av_q2d(rate)));
  // A timecode of 25 frames on video at 50 Hz labels each pair.
  const auto nominal = static_cast<int>(std::lround(av_q2d(rate)));
  const int base = anchor.timecode.base;
  const int frames_a_label = base > 0 && nominal > base && nominal % base == 0 ? nominal / base : 1;
  return timecode_after(anchor.timecode.text,
                        anchor.timecode.frames_before + frames / frames_a_label,
                        av_div_q(rate, {frames_a_label, 1}));
}

}  // namespace hdrb
