#include "input/pictures/stream_headers.h"

extern "C" {
#include <libavutil/timecode.h>
}

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "input/bytes/byte_order.h"

namespace hdrb {
namespace {

// JPEG 2000 with neither a JP2 box for its colour space nor the transform that only RGB takes
// (ITU-T T.800, A.6.1).
bool is_plain_codestream(Bytes data) {
  constexpr int kStartMarker = 0xFF4F;
  constexpr int kCodingStyleMarker = 0xFF52;
  constexpr size_t kTransformOffset = 8;
  if (data.size() < 2 || big_endian_16(data.data()) != kStartMarker) return false;
  for (size_t at = 2; at + kTransformOffset < data.size(); at += 2 + big_endian_16(&data[at + 2])) {
    if (big_endian_16(&data[at]) == kCodingStyleMarker) return data[at + kTransformOffset] == 0;
  }
  return false;
}

}  // namespace

StreamHeaders::StreamHeaders(const AVCodecParameters& parameters) : codec_(parameters.codec_id) {
  configure({parameters.extradata, static_cast<size_t>(parameters.extradata_size)});
}

void StreamHeaders::configure(Bytes extradata) {
  extradata_.assign(extradata.begin(), extradata.end());
  if (codec_ == AV_CODEC_ID_APNG) read_png_chunks(extradata);
  if (codec_ != AV_CODEC_ID_H264 && codec_ != AV_CODEC_ID_HEVC) return;
  Framing framing{codec_ == AV_CODEC_ID_H264 ? Codec::h264 : Codec::h265};
  const bool has_start_codes =
      extradata.size() < 3 || (extradata[0] == 0 && extradata[1] == 0 && extradata[2] <= 1);
  std::vector<NalUnit> units;
  if (const auto configuration =
          has_start_codes ? std::nullopt : parse_decoder_configuration(extradata, framing.codec)) {
    framing.length_bytes = configuration->length_bytes;
    units = configuration->units;
  }
  tracker_.configure(framing.codec, units);
  timecodes_.read(has_start_codes ? split_nal_units(extradata, framing) : units, framing.codec);
  framing_ = framing;
}

bool StreamHeaders::read(const Packet& packet) {
  size_t size = 0;
  const uint8_t* fresh =
      av_packet_get_side_data(packet.data.get(), AV_PKT_DATA_NEW_EXTRADATA, &size);
  const bool reconfigured = fresh != nullptr && !std::ranges::equal(Bytes(fresh, size), extradata_);
  if (reconfigured) configure({fresh, size});
  const Bytes data(packet.data->data, packet.data->size);
  std::vector<NalUnit> units;
  if (framing_) {
    units = split_nal_units(data, *framing_);
    attach_timecode(units, framing_->codec, *packet.data);
  }
  if (!packet.is_key()) return false;

  if (!std::exchange(has_read_key_frame_, true)) {
    if (codec_ == AV_CODEC_ID_MPEG2VIDEO) read_gop_header(data);
    if (codec_ == AV_CODEC_ID_JPEG2000) facts_.components_are_unnamed = is_plain_codestream(data);
  }
  const HeaderFacts before = facts_;
  if (framing_) {
    read_nal_units(units);
  } else if (codec_ == AV_CODEC_ID_PNG) {
    constexpr size_t kSignatureBytes = 8;
    facts_ = {};
    read_png_chunks(data.subspan(std::min(kSignatureBytes, data.size())));
  } else if (codec_ == AV_CODEC_ID_DPX) {
    read_dpx_header(data);
  }
  // The first SPS to come in the stream itself only repeats the configuration's.
  if (before.sequence_parameters.empty() && framing_)
    return reconfigured || before.alternative_transfer != facts_.alternative_transfer;
  return (reconfigured && framing_) || before != facts_;
}

void StreamHeaders::attach_timecode(const std::vector<NalUnit>& units, Codec codec,
                                    AVPacket& packet) {
  const std::optional<ClockTimestamp> stamp = timecodes_.read(units, codec);
  if (!stamp) return;
  const std::string entry = fmt::format("{}{}{}{}", kSeiTimecodeKey, '\0',
                                        timecode_text({stamp->hours, stamp->minutes, stamp->seconds,
                                                       stamp->frames, stamp->drop_frame}),
                                        '\0');
  std::ranges::copy(entry, allocated(av_packet_new_side_data(&packet, AV_PKT_DATA_STRINGS_METADATA,
                                                             entry.size())));
}

void StreamHeaders::read_nal_units(const std::vector<NalUnit>& units) {
  tracker_.read(units);
  facts_.alternative_transfer = tracker_.transfer();
  const auto sps = std::ranges::find(units, NalKind::sps, &NalUnit::kind);
  if (sps == units.end()) return;
  std::vector<uint8_t>& held = facts_.sequence_parameters;
  held.assign(sps->payload.begin(), sps->payload.end());
  while (!held.empty() && held.back() == 0) held.pop_back();
}

// ITU-T H.262, 6.2.2.6 and 6.2.3. FFmpeg can give this timecode to the wrong frame.
void StreamHeaders::read_gop_header(Bytes data) {
  const auto word_after = [data](uint8_t code) -> std::optional<uint32_t> {
    const std::array<uint8_t, 4> start_code{0, 0, 1, code};
    const auto found = std::search(data.begin(), data.end(), start_code.begin(), start_code.end());
    if (data.end() - found < 8) return std::nullopt;
    return big_endian_32(&found[4]);
  };
  const std::optional<uint32_t> group = word_after(0xB8);
  const std::optional<uint32_t> picture = word_after(0x00);
  if (!group || !picture) return;
  const bool closed = (*group & 0x40) != 0;  // else the pictures before the key frame are lost
  std::array<char, AV_TIMECODE_STR_SIZE> text{};
  facts_.gop_timecode = {av_timecode_make_mpeg_tc_string(text.data(), *group >> 7),
                         closed ? 0 : static_cast<int>(*picture >> 22)};
}

// SMPTE ST 268, the first image element. Some writers give 10-bit codes at any depth.
void StreamHeaders::read_dpx_header(Bytes data) {
  constexpr size_t kLowCodeAt = 784;
  constexpr size_t kHighCodeAt = 792;
  constexpr size_t kTransferAt = 801;
  constexpr size_t kBitsAt = 803;
  facts_ = {};
  if (data.size() <= kBitsAt) return;
  const auto code_at = [data](size_t at) {
    const std::string_view field = as_text(data.subspan(at, 4));
    return data[0] == 'S' ? big_endian(field) : little_endian(field);
  };
  const uint64_t low = code_at(kLowCodeAt);
  const uint64_t high = code_at(kHighCodeAt);
  for (const int bits : {std::clamp<int>(data[kBitsAt], 8, 16), 10}) {
    if (low == 0 && high == (1U << bits) - 1) facts_.dpx_range = Range::full;
    if (low == 16U << (bits - 8) && high == 235U << (bits - 8)) facts_.dpx_range = Range::narrow;
  }
  if (data[kTransferAt] == 1) facts_.dpx_log_curve = "printing density";
  if (data[kTransferAt] == 3) facts_.dpx_log_curve = "DPX logarithmic";
  if (data[kTransferAt] == 13) facts_.dpx_log_curve = "ADX density";
}

// PNG, third edition, 11.3.2.6 to 11.3.2.8. Its drafts ended two of the names in lower case.
void StreamHeaders::read_png_chunks(Bytes data) {
  constexpr size_t kFramingBytes = 12;
  while (data.size() >= kFramingBytes) {
    const size_t length = big_endian_32(data.data());
    const std::string_view type(reinterpret_cast<const char*>(&data[4]), 4);
    if (type == "IDAT" || length > data.size() - kFramingBytes) return;
    const Bytes chunk = data.subspan(8, length);
    if (type == "cICP" && length == 4) {
      facts_.png_colour =
          stated_codes(chunk[1], chunk[0], chunk[2], chunk[3] != 0 ? Range::full : Range::narrow);
    } else if (type == "cLLI" || type == "cLLi") {
      facts_.png_light.read_png_content_light(chunk);
    } else if (type == "mDCV" || type == "mDCv") {
      facts_.png_light.read_png_mastering_display(chunk);
    }
    data = data.subspan(length + kFramingBytes);
  }
}

}  // namespace hdrb
