#include "hdrbrightnessoverlay/blending.h"

#include "common/template_caps.h"

namespace hdrb {
namespace {

// Blends the samples that belong to picture row `y`. `row_of` finds a component's stored row.
template <class RowOf>
void blend_row(CodeLayer& layer, const Region& region, int y, const Picture& picture,
               const std::array<Component, 3>& components, RowOf row_of) {
  for (int c = 0; c < (picture.has_chroma ? 3 : 1); ++c) {
    const int shift_x = c > 0 ? picture.chroma.shift_x : 0;
    const int shift_y = c > 0 ? picture.chroma.shift_y : 0;
    if (y % (1 << shift_y) != 0) continue;
    const Component& layout = components[c];
    layer.blend(c, (y - region.y) >> shift_y, layout,
                row_of(layout, y >> shift_y) + layout.offset_bytes +
                    ptrdiff_t{region.x >> shift_x} * layout.step_bytes);
  }
}

void blend_through_packers(CodeLayer& layer, const Region& region, const MappedPicture& mapped) {
  const MappedPlanes& planes = mapped.planes();
  const GstVideoFormatInfo& format = planes.format;
  const std::array<Component, 3> components = unpacked_components(format);
  Component alpha = components[0];
  alpha.bits = 8 * alpha.sample_bytes;
  alpha.shift_bits = 0;
  // Some unpackers write whole groups of pixels.
  std::vector<uint8_t> pixels(static_cast<size_t>(planes.width_px + 16) *
                              RowUnpacker::kMaxPixelBytes);
  auto data = planes.data;
  for (int y = region.y; y < region.bottom(); ++y) {
    format.unpack_func(&format, GST_VIDEO_PACK_FLAG_NONE, pixels.data(), data.data(),
                       planes.strides.data(), 0, y, planes.packing_width_px());
    blend_row(layer, region, y, mapped.picture(), components,
              [&](const Component&, int) { return pixels.data(); });
    if (GST_VIDEO_FORMAT_INFO_HAS_ALPHA(&format)) {
      layer.blend(CodeLayer::kAlpha, y - region.y, alpha,
                  &pixels[static_cast<size_t>(region.x) * alpha.step_bytes]);
    }
    format.pack_func(&format, GST_VIDEO_PACK_FLAG_NONE, pixels.data(), 0, data.data(),
                     planes.strides.data(), GST_VIDEO_CHROMA_SITE_UNKNOWN, y,
                     planes.packing_width_px());
  }
}

}  // namespace

// Packing a palette format would change every colour in the panel's rows.
bool can_blend_into(const GstVideoFormatInfo& format) {
  return can_unpack(format) && format.pack_func != nullptr &&
         !GST_VIDEO_FORMAT_INFO_HAS_PALETTE(&format);
}

LayerFormat layer_format(const Picture& picture, const Signal& signal) {
  LayerFormat format{signal,
                     {},
                     picture.chroma.shift_x,
                     picture.chroma.shift_y,
                     picture.chroma.interleaved_fields};
  for (int c = 0; c < (picture.has_chroma ? 3 : 1); ++c)
    format.bits[c] = picture.components[c].bits;
  return format;
}

void blend_layer(CodeLayer& layer, const Region& region, const MappedPicture& mapped) {
  const Picture& picture = mapped.picture();
  if (picture.packing != Packing::direct ||
      GST_VIDEO_FORMAT_INFO_HAS_ALPHA(&mapped.planes().format)) {
    return blend_through_packers(layer, region, mapped);
  }
  for (int y = region.y; y < region.bottom(); ++y) {
    blend_row(layer, region, y, picture, picture.components,
              [](const Component& component, int row) {
                return const_cast<uint8_t*>(component.row(row));
              });
  }
}

}  // namespace hdrb
