#include "bitstream/sei_timecode.h"

#include <array>

#include "bitstream/sei.h"

namespace hdrb {

std::optional<ClockTimestamp> SeiTimecodes::read(const std::vector<NalUnit>& units, Codec codec) {
  constexpr size_t kPictureTiming = 1;
  constexpr size_t kTimeCode = 136;
  constexpr std::array<uint32_t, 16> kCountByStructure{1, 1, 1, 2, 2, 3, 3, 2, 3};  // Table D-1
  std::optional<ClockTimestamp> first;
  for (const NalUnit& unit : units) {
    if (unit.kind == NalKind::sps && codec == Codec::h264)
      layout_ = read_h264_timing_layout(unit.payload);
    if (unit.kind != NalKind::prefix_sei) continue;
    const std::vector<uint8_t> raw = unescape(unit.payload);
    for (const auto& [type, content] : split_sei(raw)) {
      if (codec == Codec::h264 ? type != kPictureTiming || !layout_ : type != kTimeCode) continue;
      BitReader bits({content.begin(), content.end()});
      if (layout_) bits.skip(layout_->delay_bits);
      const uint32_t count =
          codec == Codec::h264 ? kCountByStructure[bits.number(4)] : bits.number(2);
      const std::optional<ClockTimestamp> found = take_timestamps(bits, count, codec);
      if (!first) first = found;
    }
  }
  return first;
}

std::optional<ClockTimestamp> SeiTimecodes::take_timestamps(BitReader& bits, uint32_t count,
                                                            Codec codec) {
  constexpr uint32_t kDropsTwoEachMinute = 4;  // a counting_type
  const bool is_h264 = codec == Codec::h264;
  std::optional<ClockTimestamp> first;
  for (; count > 0; --count) {
    if (!bits.flag()) continue;
    bits.skip(is_h264 ? 3 : 1);
    const uint32_t counting = bits.number(5);
    const bool is_full = bits.flag();
    bits.skip(1);
    const bool has_dropped = bits.flag();
    ClockTimestamp now = last_;
    now.drop_frame = counting == kDropsTwoEachMinute || (has_dropped && counting > 1);
    now.frames = bits.number(is_h264 ? 8 : 9);
    for (uint32_t* part : {&now.seconds, &now.minutes, &now.hours}) {
      if (!is_full && !bits.flag()) break;
      *part = bits.number(part == &now.hours ? 5 : 6);
      has_hours_ = has_hours_ || part == &now.hours;
    }
    if (!bits.is_valid() || now.seconds > 59 || now.minutes > 59 || now.hours > 23) break;
    bits.skip(is_h264 ? layout_.value_or(PictureTimingLayout{}).time_offset_bits : bits.number(5));
    last_ = now;
    if (!first && has_hours_) first = now;
  }
  return first;
}

}  // namespace hdrb
