#include "input/pictures/format_facts.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "input/read_error.h"

namespace hdrb {
namespace {

void refuse_unmeasurable(const AVPixFmtDescriptor& format) {
  const char* kind = (format.flags & AV_PIX_FMT_FLAG_FLOAT) != 0        ? "floating point"
                     : (format.flags & AV_PIX_FMT_FLAG_BAYER) != 0      ? "raw Bayer data"
                     : (format.flags & AV_PIX_FMT_FLAG_HWACCEL) != 0    ? "in a device's memory"
                     : std::string_view(format.name).starts_with("xyz") ? "XYZ"
                     : format.comp[0].depth > 16                        ? "deeper than 16 bits"
                                                                        : nullptr;
  if (kind == nullptr) return;
  throw ReadError(ReadError::Kind::unsupported,
                  fmt::format("its pictures are {} ({}), which is not supported: convert them to "
                              "integer RGB or Y'CbCr first",
                              kind, format.name));
}

// Dolby Vision's own matrix is in its RPU, whatever the tag says.
StatedColour usable_codes(const PictureFormat& format) {
  StatedColour codes = format.colour;
  if (format.dolby_vision_5) codes.matrix.reset();
  return codes;
}

}  // namespace

int sample_bits(const PictureFormat& format) {
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(format.pixel_format);
  refuse_unmeasurable(layout);
  // Decoders put 12-bit samples, say, at the top of a 16-bit format where FFmpeg has no other.
  const int depth = layout.comp[0].depth;
  return depth == 16 && format.bits > 8 ? std::min(format.bits, depth) : depth;
}

StreamColour stream_colour(const PictureFormat& format) {
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(format.pixel_format);
  StreamColour colour = colour_of_codes(usable_codes(format));
  colour.tags_agree = format.tags_agree;
  colour.dolby_vision_5 = format.dolby_vision_5;
  if (!format.log_curve.empty()) colour.unmeasurable_curve = log_curve_text(format.log_curve);
  colour.model = (layout.flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0
                     ? ColourModel::rgb
                 : layout.nb_components < 3 ? ColourModel::grey
                                            : ColourModel::yuv;
  colour.subsampled = layout.log2_chroma_w > 0;
  colour.bits = std::max(sample_bits(format), 8);
  colour.height_px = format.height_px * (format.scanning == Scanning::single_field ? 2 : 1);
  return colour;
}

std::string colorimetry_text(const PictureFormat& format) {
  return colorimetry_of_codes(usable_codes(format));
}

DeclaredLight declared_light(const PictureFormat& format) {
  const auto known = [](double nits) { return nits > 0.0 ? std::optional(nits) : std::nullopt; };
  const ContentLight content = format.light.content.value_or(ContentLight{});
  const MasteringDisplay display = format.light.display.value_or(MasteringDisplay{});
  return {known(content.max_cll_nits), known(content.max_fall_nits),
          known(display.peak_steps / MasteringDisplay::kStepsPerNit)};
}

}  // namespace hdrb
