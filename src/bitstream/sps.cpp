#include "bitstream/sps.h"

#include <algorithm>
#include <array>

#include "bitstream/bit_reader.h"

namespace hdrb {
namespace {

// H.264 7.3.2.1.1.1. The list ends early at a scale of 0.
void skip_h264_scaling_list(BitReader& bits, int size) {
  uint8_t scale = 8;
  for (int i = 0; i < size && scale != 0; ++i) {
    const uint32_t code = bits.golomb();
    scale = static_cast<uint8_t>(code % 2 == 1 ? scale + code / 2 + 1 : scale - code / 2);
  }
}

// H.264 7.3.2.1.1.
void skip_to_h264_vui(BitReader& bits) {
  constexpr std::array<uint32_t, 13> kProfilesWithFormat{44,  83,  86,  100, 110, 118, 122,
                                                         128, 134, 135, 138, 139, 244};
  const uint32_t profile = bits.number(8);
  bits.skip(16);         // constraints and level
  bits.skip_golombs(1);  // its id
  if (std::count(kProfilesWithFormat.begin(), kProfilesWithFormat.end(), profile) > 0) {
    const bool is_444 = bits.golomb() == 3;
    bits.skip(is_444 ? 1 : 0);
    bits.skip_golombs(2);  // bit depths
    bits.skip(1);
    const bool has_scaling_matrix = bits.flag();
    for (int i = 0; has_scaling_matrix && i < (is_444 ? 12 : 8); ++i) {
      if (bits.flag()) skip_h264_scaling_list(bits, i < 6 ? 16 : 64);
    }
  }
  bits.skip_golombs(1);  // log2_max_frame_num_minus4
  const uint32_t order_count_type = bits.golomb();
  if (order_count_type == 0) bits.skip_golombs(1);
  if (order_count_type == 1) {
    bits.skip(1);
    bits.skip_golombs(2);
    bits.skip_golombs(bits.golomb());
  }
  bits.skip_golombs(1);  // max_num_ref_frames
  bits.skip(1);
  bits.skip_golombs(2);            // the size
  if (!bits.flag()) bits.skip(1);  // frame_mbs_only_flag
  bits.skip(1);
  if (bits.flag()) bits.skip_golombs(4);  // cropping
}

// H.265 7.3.3.
void skip_profile_tier_level(BitReader& bits, uint32_t extra_sub_layers) {
  bits.skip(96);
  uint64_t sub_layer_bits = 0;
  for (uint32_t i = 0; i < extra_sub_layers; ++i) {
    sub_layer_bits += bits.flag() ? 88 : 0;
    sub_layer_bits += bits.flag() ? 8 : 0;
  }
  if (extra_sub_layers > 0) bits.skip(uint64_t{2} * (8 - extra_sub_layers) + sub_layer_bits);
}

// H.265 7.3.4.
void skip_h265_scaling_lists(BitReader& bits) {
  for (int size = 0; size < 4; ++size) {
    const int coded_values = size == 0 ? 16 : size == 1 ? 64 : 65;
    for (int i = 0; i < (size == 3 ? 2 : 6); ++i) bits.skip_golombs(bits.flag() ? coded_values : 1);
  }
}

// H.265 7.3.7. A set may be predicted from the one before it.
void skip_short_term_reference_sets(BitReader& bits) {
  const uint32_t set_count = bits.golomb();
  uint64_t pictures = 0;
  for (uint32_t set = 0; set < set_count && bits.is_valid(); ++set) {
    if (set > 0 && bits.flag()) {
      bits.skip(1);
      bits.skip_golombs(1);
      uint64_t kept = 0;
      for (uint64_t i = 0; i <= pictures && bits.is_valid(); ++i) {
        const bool is_used = bits.flag();
        if (is_used || bits.flag()) ++kept;
      }
      pictures = kept;
      continue;
    }
    pictures = bits.golomb();
    pictures += bits.golomb();
    for (uint64_t i = 0; i < pictures && bits.is_valid(); ++i) {
      bits.skip_golombs(1);
      bits.skip(1);
    }
  }
}

// H.265 7.3.2.2.1.
void skip_to_h265_vui(BitReader& bits) {
  bits.skip(4);
  const uint32_t extra_sub_layers = bits.number(3);
  bits.skip(1);
  skip_profile_tier_level(bits, extra_sub_layers);
  bits.skip_golombs(1);                   // its id
  if (bits.golomb() == 3) bits.skip(1);   // 4:4:4
  bits.skip_golombs(2);                   // the size
  if (bits.flag()) bits.skip_golombs(4);  // cropping
  bits.skip_golombs(2);                   // bit depths
  const uint64_t order_count_bits = 4 + std::min(bits.golomb(), 12U);
  bits.skip_golombs(bits.flag() ? 3 * (extra_sub_layers + 1) : 3);  // buffering
  bits.skip_golombs(6);                                             // block sizes
  const bool uses_scaling_lists = bits.flag();
  if (uses_scaling_lists && bits.flag()) skip_h265_scaling_lists(bits);
  bits.skip(2);
  if (bits.flag()) {  // PCM
    bits.skip(8);
    bits.skip_golombs(2);
    bits.skip(1);
  }
  skip_short_term_reference_sets(bits);
  if (bits.flag()) bits.skip(bits.golomb() * (order_count_bits + 1));  // long-term references
  bits.skip(2);
}

// The two VUIs begin alike: H.264 E.1.1 and H.265 E.2.1.
ColourCodes take_vui_colour(BitReader& bits) {
  constexpr uint32_t kExplicitAspectRatio = 255;
  if (bits.flag() && bits.number(8) == kExplicitAspectRatio) bits.skip(32);
  if (bits.flag()) bits.skip(1);  // overscan
  if (!bits.flag()) return {};    // video_signal_type_present_flag
  bits.skip(4);
  if (!bits.flag()) return {};  // colour_description_present_flag
  ColourCodes colour;
  for (int* code : {&colour.primaries, &colour.transfer, &colour.matrix})
    *code = static_cast<int>(bits.number(8));
  return bits.is_valid() ? colour : ColourCodes{};
}

// H.264 E.1.2.
PictureTimingLayout take_hrd_parameters(BitReader& bits) {
  const uint32_t schedules = bits.golomb() + 1;
  bits.skip(8);
  for (uint32_t i = 0; i < schedules && bits.is_valid(); ++i) {
    bits.skip_golombs(2);
    bits.skip(1);
  }
  bits.skip(5);
  PictureTimingLayout layout;
  for (int delay = 0; delay < 2; ++delay) layout.delay_bits += bits.number(5) + 1;
  layout.time_offset_bits = bits.number(5);
  return layout;
}

}  // namespace

ColourCodes read_sps_colour(Bytes payload, Codec codec) {
  BitReader bits(unescape(payload));
  (codec == Codec::h264 ? skip_to_h264_vui : skip_to_h265_vui)(bits);
  return bits.flag() ? take_vui_colour(bits) : ColourCodes{};  // vui_parameters_present_flag
}

std::optional<PictureTimingLayout> read_h264_timing_layout(Bytes payload) {
  BitReader bits(unescape(payload));
  skip_to_h264_vui(bits);
  if (!bits.flag()) return std::nullopt;
  take_vui_colour(bits);
  if (bits.flag()) bits.skip_golombs(2);  // the chroma's place
  if (bits.flag()) bits.skip(65);         // timing
  PictureTimingLayout layout;
  for (int hrd = 0; hrd < 2; ++hrd) {
    if (bits.flag()) layout = take_hrd_parameters(bits);
  }
  if (layout.delay_bits > 0) bits.skip(1);
  return bits.flag() ? std::optional(layout) : std::nullopt;  // pic_struct_present_flag
}

}  // namespace hdrb
