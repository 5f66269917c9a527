#include "input/pictures/picture_maker.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "input/pictures/frame_colour.h"
#include "input/pictures/frame_geometry.h"

namespace hdrb {
namespace {

AVRational picture_rate(const DecodedFrame& decoded, const Track& track, const SourceTraits& traits,
                        bool spliced) {
  if (!traits.has_timestamps) return decoded.rate;  // the track's is then only FFmpeg's default
  const bool track_is_doubtful = !traits.rate_is_declared && (traits.live || spliced);
  const bool use_stream = decoded.rate.num > 0 && (track_is_doubtful || track.frame_rate.num == 0);
  return use_stream ? decoded.rate : track.frame_rate;
}

std::optional<int64_t> picture_duration_ns(const AVFrame& frame, const Track& track,
                                           const SourceTraits& traits, AVRational rate) {
  const int64_t stated_ns = av_rescale_q(frame_duration(frame), track.time_base, kNanosecond);
  if (rate.num == 0)
    return stated_ns > 0 && traits.has_timestamps ? std::optional(stated_ns) : std::nullopt;
  const int64_t period_ns = av_rescale_q(2 + frame.repeat_pict, av_inv_q(rate), {2, 1'000'000'000});
  // A container rounds the period to its own ticks.
  const bool differs =
      std::abs(stated_ns - period_ns) > av_rescale_q(1, track.time_base, kNanosecond);
  return traits.rate_is_declared && stated_ns > 0 && differs ? stated_ns : period_ns;
}

}  // namespace

std::optional<int64_t> PictureMaker::stated_time_ns(const AVFrame& frame, const Track& track,
                                                    const SourceTraits& traits) {
  if (!traits.has_timestamps) return std::nullopt;
  // AVI has only decoding timestamps. Frames leave the decoder at those times, in display order.
  const bool has_pts = frame.pts != AV_NOPTS_VALUE;
  frames_have_pts_ = frames_have_pts_ || has_pts;
  const int64_t ticks = frames_have_pts_ ? frame.pts : frame.pkt_dts;
  if (ticks == AV_NOPTS_VALUE) return std::nullopt;
  const int64_t time_ns = av_rescale_q(ticks, track.time_base, kNanosecond);
  if (!origin_ns_) {
    const int64_t first_frame_ns = av_sat_sub64(time_ns, next_time_ns_.value_or(0));
    const bool is_first = next_time_ns_ == 0;
    origin_ns_ = has_pts && is_first
                     ? std::min(first_frame_ns, traits.origin_ns.value_or(INT64_MAX))
                     : first_frame_ns;
  }
  return std::max<int64_t>(av_sat_sub64(time_ns, *origin_ns_), 0);
}

PictureFormat PictureMaker::format_of(const DecodedFrame& decoded, const Track& track,
                                      const HeaderFacts& headers, AVRational rate) {
  const AVFrame& frame = *decoded.frame;
  const FrameColour colour = colour_judge_.judge(frame, track, headers);
  if (colour.warning) context_.warn(*colour.warning);
  light_.read_content_light(frame_side_data(frame, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL));
  light_.read_mastering_display(frame_side_data(frame, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA));
  if (!first_light_) first_light_ = light_;
  const AVRational aspect = track.pixel_aspect.num > 0          ? track.pixel_aspect
                            : frame.sample_aspect_ratio.num > 0 ? frame.sample_aspect_ratio
                                                                : AVRational{1, 1};
  PictureFormat format{.pixel_format = static_cast<AVPixelFormat>(frame.format),
                       .bits = decoded.bits,
                       .width_px = frame.width,
                       .height_px = frame.height,
                       .rate_numerator = rate.num,
                       .rate_denominator = rate.den,
                       .aspect_numerator = aspect.num,
                       .aspect_denominator = std::max(aspect.den, 1),
                       .chroma_location = chroma_location(frame, track),
                       .colour = colour.codes,
                       .tags_agree = !colour.warning,
                       .dolby_vision_5 = has_dolby_vision_5(
                           frame, track.dolby_vision_5 && !colour.container_is_outdated),
                       .light = headers.png_light.over(light_).over(
                           colour.container_is_outdated ? LightMetadata{} : track.light)};
  // A file that is tagged as HDR has been converted, and has merely kept the camera's metadata.
  const int transfer = format.colour.transfer.value_or(AVCOL_TRC_UNSPECIFIED);
  if (transfer != AVCOL_TRC_SMPTE2084 && transfer != AVCOL_TRC_ARIB_STD_B67) {
    format.log_curve = headers.dpx_log_curve.empty() ? track.log_curve : headers.dpx_log_curve;
    if (!format.log_curve.empty()) format.colour.transfer.reset();
    if (track.has_gain_map) {
      context_.warn(
          {"The picture has a gain map, with which an HDR screen shows it brighter. Only "
           "its SDR base was measured: export it as PQ to measure what that screen shows."});
    }
  }

  const AVCodecParameters& codec = *track.parameters;
  if (is_interlaced(frame) && codec.codec_id == AV_CODEC_ID_HEVC) {
    format.scanning = Scanning::single_field;  // HEVC codes each field as a picture
  } else if (is_interlaced(frame)) {
    format.scanning = Scanning::interleaved;
    format.top_field_first = is_top_field_first(frame);
  } else if (codec.field_order > AV_FIELD_PROGRESSIVE &&
             !signals_colour_and_interlacing(codec.codec_id)) {
    format.scanning = Scanning::interleaved;
    format.top_field_first = codec.field_order == AV_FIELD_TT || codec.field_order == AV_FIELD_TB;
  }
  return format;
}

std::optional<SourcePicture> PictureMaker::make(DecodedFrame decoded, const Track& track,
                                                const HeaderFacts& headers,
                                                const SourceTraits& traits) {
  AVFrame& frame = *decoded.frame;
  relabel_identity_matrix(frame, track);
  const AVRational rate = picture_rate(decoded, track, traits, spliced_);
  SourcePicture picture{.frame = nullptr,
                        .format = format_of(decoded, track, headers, rate),
                        .duration_ns = picture_duration_ns(frame, track, traits, rate),
                        .damaged = decoded.damaged,
                        .lost_frames = decoded.lost_at_start};
  if ((frame.flags & AV_FRAME_FLAG_DISCARD) != 0) return std::nullopt;
  if (track.crop) apply_crop(*track.crop, frame, picture.format);
  picture.time_ns = stated_time_ns(frame, track, traits);
  if (!picture.time_ns && !next_time_ns_) return std::nullopt;
  if (!picture.time_ns && picture.duration_ns) picture.time_ns = next_time_ns_;
  if (picture.time_ns) {
    next_time_ns_ = av_sat_add64(*picture.time_ns, picture.duration_ns.value_or(0));
    const bool is_field = picture.format.scanning == Scanning::single_field;
    picture.timecode = timecodes_.next(
        frame, track.timecode.text.empty() ? headers.gop_timecode : track.timecode,
        *picture.time_ns, is_field ? av_mul_q(rate, {1, 2}) : rate, decoded.lost_at_start);
  }
  if (const uint8_t* matrix = frame_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX))
    orientation_ = orientation_tag(matrix);
  picture.orientation = track.orientation.empty() ? orientation_ : track.orientation;
  picture.frame = std::move(decoded.frame);
  return picture;
}

void PictureMaker::note_splice() {
  spliced_ = true;
  light_ = {};
  orientation_.clear();
}

void PictureMaker::note_seek(bool from_start) {
  next_time_ns_ = 0;
  timecodes_.rewind();
  if (!from_start) return;
  spliced_ = false;
  light_ = first_light_.value_or(LightMetadata{});
}

}  // namespace hdrb
