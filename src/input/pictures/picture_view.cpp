#include "input/pictures/picture_view.h"

#include <bit>

#include "input/pictures/component_reader.h"
#include "input/pictures/format_facts.h"

namespace hdrb {

PictureView::PictureView(const SourcePicture& source)
    : frame_(*source.frame),
      layout_(*av_pix_fmt_desc_get(source.format.pixel_format)),
      is_rgb_((layout_.flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0) {
  const PictureFormat& format = source.format;
  picture_.stored_width_px = format.width_px;
  picture_.region = {0, 0, format.width_px, format.height_px};
  picture_.has_chroma = is_rgb_ || layout_.nb_components >= 3;
  picture_.pixel_aspect = av_q2d({format.aspect_numerator, format.aspect_denominator});

  const AVChromaLocation site = format.chroma_location;
  const bool on_left = site != AVCHROMA_LOC_CENTER && site != AVCHROMA_LOC_TOP;
  const bool on_top = site == AVCHROMA_LOC_TOPLEFT || site == AVCHROMA_LOC_TOP;
  ChromaGrid& grid = picture_.chroma;
  grid.shift_x = layout_.log2_chroma_w;
  grid.shift_y = layout_.log2_chroma_h;
  const int spare_rows = (1 << grid.shift_y) - 1;
  grid.site_x_px = on_left ? 0.0 : ((1 << grid.shift_x) - 1) / 2.0;
  grid.site_y_px = on_top ? 0.0 : spare_rows / 2.0;
  grid.interleaved_fields = grid.shift_y > 0 && format.scanning == Scanning::interleaved;
  if (format.scanning == Scanning::interleaved)
    picture_.field_order =
        format.top_field_first ? FieldOrder::top_first : FieldOrder::bottom_first;
  if (format.scanning == Scanning::single_field) {
    grid.site_y_px = (grid.site_y_px + (source.is_bottom_field() ? spare_rows : 0)) / 2.0;
    picture_.pixel_aspect /= 2.0;
  }
  const int bits = sample_bits(format);
  if (!describe_directly(bits)) describe_unpacked(bits);
}

// FFmpeg numbers components Y, U, V or R, G, B; Picture has Y, U, V or G, B, R.
int PictureView::source_component(int c) const { return is_rgb_ ? (c + 1) % 3 : c; }

bool PictureView::describe_directly(int bits) {
  const int depth = layout_.comp[0].depth;
  const int sample_bytes = depth > 8 ? 2 : 1;
  const bool is_big_endian = (layout_.flags & AV_PIX_FMT_FLAG_BE) != 0;
  if ((layout_.flags & (AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BITSTREAM)) != 0 || depth < 8 ||
      (sample_bytes == 2 && is_big_endian != (std::endian::native == std::endian::big)))
    return false;
  for (int c = 0; c < (picture_.has_chroma ? 3 : 1); ++c) {
    const AVComponentDescriptor& stored = layout_.comp[source_component(c)];
    if (stored.depth != depth || stored.shift + depth > 8 * sample_bytes ||
        stored.offset % sample_bytes != 0 ||
        !std::has_single_bit(static_cast<unsigned>(stored.step)))
      return false;
    picture_.components[c] = {frame_.data[stored.plane],
                              frame_.linesize[stored.plane],
                              stored.offset,
                              stored.step,
                              sample_bytes,
                              bits,
                              stored.shift + depth - bits};
  }
  return true;
}

// An unpacked row is a run of 16-bit samples for each component.
void PictureView::describe_unpacked(int bits) {
  picture_.packing = Packing::unpacker;
  picture_.unpacker = this;
  const bool as_bytes =
      (layout_.flags & (AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BITSTREAM)) != 0 && bits <= 8;
  for (int c = 0; c < (picture_.has_chroma ? 3 : 1); ++c) {
    const int depth = layout_.comp[source_component(c)].depth;
    picture_.components[c] = {.offset_bytes = 2 * c * frame_.width,
                              .bits = as_bytes      ? 8
                                      : depth == 16 ? bits
                                                    : depth};
  }
}

void PictureView::unpack(int row, uint8_t* pixels) const {
  for (int c = 0; c < (picture_.has_chroma ? 3 : 1); ++c) {
    const Component& component = picture_.components[c];
    const int shift_x = c == 0 ? 0 : layout_.log2_chroma_w;
    ComponentReader(frame_, source_component(c), component.bits)
        .read(c == 0 ? row : row >> layout_.log2_chroma_h,
              {reinterpret_cast<uint16_t*>(pixels + component.offset_bytes),
               static_cast<size_t>(AV_CEIL_RSHIFT(frame_.width, shift_x))});
  }
}

}  // namespace hdrb
