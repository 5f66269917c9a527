#include "input/pictures/frame_colour.h"

extern "C" {
#include <libavutil/dovi_meta.h>
}

#include <optional>
#include <string_view>
#include <utility>

#include "input/pictures/icc_profile.h"

namespace hdrb {

bool signals_colour_and_interlacing(AVCodecID codec) {
  switch (codec) {
    case AV_CODEC_ID_H264:
    case AV_CODEC_ID_HEVC:
    case AV_CODEC_ID_VVC:
    case AV_CODEC_ID_AV1:
    case AV_CODEC_ID_VP9:
    case AV_CODEC_ID_MPEG2VIDEO:
    case AV_CODEC_ID_MPEG4:
    case AV_CODEC_ID_PRORES: return true;
    default: return false;
  }
}

void relabel_identity_matrix(AVFrame& frame, const Track& track) {
  const bool is_identity = frame.colorspace == AVCOL_SPC_UNSPECIFIED
                               ? track.tags.colour.matrix == AVCOL_SPC_RGB
                               : frame.colorspace == AVCOL_SPC_RGB;
  if (track.parameters->codec_id != AV_CODEC_ID_AV1 || !is_identity) return;
  if (frame.format == AV_PIX_FMT_YUV444P) frame.format = AV_PIX_FMT_GBRP;
  if (frame.format == AV_PIX_FMT_YUV444P10) frame.format = AV_PIX_FMT_GBRP10;
  if (frame.format == AV_PIX_FMT_YUV444P12) frame.format = AV_PIX_FMT_GBRP12;
}

bool ColourJudge::outdates_container(const ColourStatements& stated) {
  if (agreed_ && agreed_->container == stated.container)
    return agreed_->stream != stated.stream ||
           agreed_->alternative_transfer != stated.alternative_transfer;
  const bool agrees =
      stated.container.transfer && stated.stream.transfer && !reconcile_colour(stated).warning;
  agreed_ = agrees ? std::optional(stated) : std::nullopt;
  return false;
}

FrameColour ColourJudge::judge(const AVFrame& frame, const Track& track,
                               const HeaderFacts& headers) {
  const AVCodecID codec = track.parameters->codec_id;
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
  const bool is_rgb = (format.flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0;
  const bool is_ycbcr = !is_rgb && format.nb_components >= 3;

  ColourStatements stated{
      track.tags.colour,
      headers.png_colour.value_or(stated_codes(frame.color_trc, frame.color_primaries,
                                               frame.colorspace, stated_range(frame.color_range))),
      headers.alternative_transfer};
  StatedColour& stream = stated.stream;
  // Writers of DPX say "linear" whatever the picture holds.
  if (codec == AV_CODEC_ID_DPX && stream.transfer == AVCOL_TRC_LINEAR) stream.transfer.reset();
  // An untagged ProRes header is all zeros, and zero is the code for RGB.
  if (stream.matrix == AVCOL_SPC_RGB) stream.matrix.reset();
  if (!is_ycbcr) {
    stream.matrix.reset();
    stated.container.matrix.reset();
  }

  const bool outdated = outdates_container(stated);
  if (outdated) stated.container = {};
  const AVFrameSideData* profile = av_frame_get_side_data(&frame, AV_FRAME_DATA_ICC_PROFILE);
  if (profile != nullptr && !stated.container.transfer && !headers.png_colour) {
    stated.container = with_icc_codes(stated.container, as_text({profile->data, profile->size}));
    if (stated.container.transfer && is_rgb && !stated.container.range && !stream.range)
      stated.container.range = Range::full;
  }
  if (headers.dpx_range) stream.range = headers.dpx_range;

  StatedColour assumed;
  if (is_rgb) assumed.matrix = AVCOL_SPC_RGB;
  if (!signals_colour_and_interlacing(codec) && !stream.transfer && stream.matrix)
    assumed.matrix = std::exchange(stream.matrix, std::nullopt);
  const bool states_range =
      headers.png_colour || headers.dpx_range || (stream.transfer && codec != AV_CODEC_ID_PRORES);
  if (stream.range == Range::narrow && !states_range)
    assumed.range = std::exchange(stream.range, std::nullopt);
  if (is_ycbcr && !outdated && track.tags.implies_narrow_range) assumed.range = Range::narrow;
  if (std::string_view(format.name).starts_with("yuvj")) stream.range = Range::full;

  BelievedColour believed = reconcile_colour(stated);
  if (is_rgb && headers.components_are_unnamed &&
      track.tags.colour.matrix.value_or(AVCOL_SPC_RGB) != AVCOL_SPC_RGB) {
    believed.warning = Warning{
        "The container states a Y'CbCr matrix, but FFmpeg decodes this JPEG 2000 as RGB. If it is "
        "Y'CbCr 4:4:4, the readings are wrong."};
  }
  // Eight bits are more likely an untagged SDR advert than the HDR programme.
  if (!believed.codes.transfer && format.comp[0].depth > 8)
    believed.codes.transfer = track.tags.programme_transfer;
  if (!believed.codes.matrix) believed.codes.matrix = assumed.matrix;
  if (!believed.codes.range) believed.codes.range = assumed.range;
  return {believed.codes, believed.warning, outdated};
}

AVChromaLocation chroma_location(const AVFrame& frame, const Track& track) {
  // Left is also what decoders report when the stream does not say.
  const bool stream_states_it = frame.chroma_location > AVCHROMA_LOC_LEFT;
  return stream_states_it || track.tags.chroma_location == AVCHROMA_LOC_UNSPECIFIED
             ? frame.chroma_location
             : track.tags.chroma_location;
}

bool has_dolby_vision_5(const AVFrame& frame, bool container_says_so) {
  const auto* metadata =
      reinterpret_cast<const AVDOVIMetadata*>(frame_side_data(frame, AV_FRAME_DATA_DOVI_METADATA));
  if (metadata == nullptr) return container_says_so;
  const AVDOVIRpuDataHeader& header = *av_dovi_get_header(metadata);
  return container_says_so || (header.vdr_rpu_profile == 0 && header.bl_video_full_range_flag != 0);
}

}  // namespace hdrb
