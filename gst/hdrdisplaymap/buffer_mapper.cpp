#include "hdrdisplaymap/buffer_mapper.h"

#include <cstring>
#include <utility>

#include "common/converted_output.h"
#include "common/faults.h"
#include "common/mapped_picture.h"
#include "common/meta.h"
#include "convert/source_peak.h"

#define GST_CAT_DEFAULT hdr_display_map_debug

namespace hdrb {
namespace {

void copy_planes(const MappedPlanes& from, const MappedPlanes& to, const Region& region) {
  const GstVideoFormatInfo& format = to.format;
  for (guint plane = 0; plane < format.n_planes; ++plane) {
    std::array<gint, GST_VIDEO_MAX_COMPONENTS> components{};
    gst_video_format_info_component(&format, plane, components.data());
    const int c = components[0];
    const size_t row_bytes = size_t{1} *
                             GST_VIDEO_FORMAT_INFO_SCALE_WIDTH(&format, c, region.width) *
                             format.pixel_stride[c];
    for (ptrdiff_t y = 0; y < GST_VIDEO_FORMAT_INFO_SCALE_HEIGHT(&format, c, region.height); ++y) {
      std::memcpy(static_cast<uint8_t*>(to.data[plane]) + y * to.strides[plane],
                  static_cast<const uint8_t*>(from.data[plane]) + y * from.strides[plane],
                  row_bytes);
    }
  }
}

// True for SDR that is already coded as the target needs.
bool needs_no_mapping(const MapConfig& config, const Picture& source) {
  Signal signal = config.source;
  signal.display = config.target.signal.display;
  const bool left_sited = source.chroma.site_x_px == 0.0;
  return !is_hdr(signal.transfer) && signal == config.target.signal && config.target.bits == 0 &&
         left_sited && source.region.x == 0 && source.region.y == 0;
}

}  // namespace

BufferMapper::BufferMapper(GstElement* element, const GstCaps* input, const GstCaps* output)
    : element_(element),
      input_(input),
      output_(output),
      output_signal_(resolve_signal(output_.colour, {}, {}).signal) {
  GST_INFO_OBJECT(element_, "from %" GST_PTR_FORMAT " to %" GST_PTR_FORMAT, input, output);
}

void BufferMapper::map(const MapSettings& settings, GstBuffer* input, GstBuffer* output) {
  const MapConfig config = config_for(settings, input);
  if (!pool_ || pool_->size() != thread_count(settings.threads)) {
    mapper_.reset();
    pool_.emplace(thread_count(settings.threads));
  }
  if (!mapper_ || mapper_->config() != config) start_mapper(config);
  note_signal_was_mapped(output);

  const MappedPicture source(input, input_, GST_MAP_READ);
  const MappedPlanes planes(output, output_, GST_MAP_WRITE);
  const Region& region = source.picture().region;
  check_output_size(region, output_, planes);
  if (input_.info.finfo == output_.info.finfo && needs_no_mapping(config, source.picture())) {
    GST_LOG_OBJECT(element_, "the picture already suits the screen, so it is copied");
    return copy_planes(source.planes(), planes, region);
  }
  OutputPicture destination = output_picture(planes);
  destination.interleaved_fields = input_.holds_both_fields(input);
  mapper_->map(source.picture(), destination);
}

void BufferMapper::start_mapper(const MapConfig& config) {
  const TargetDisplay& target = config.target;
  GST_INFO_OBJECT(element_, "source: %s, peak %g cd/m²", describe_signal(config.source).c_str(),
                  config.source_peak_nits);
  GST_INFO_OBJECT(element_, "screen: %s from %g to %g cd/m², tone map %s; %s on %d threads",
                  name_of(target.signal.transfer), target.black_nits, target.white_nits,
                  name_of(config.tone_map), name_of(instruction_set_), pool_.value().size());
  mapper_.emplace(config, pool_.value(), instruction_set_);
}

MapConfig BufferMapper::config_for(const MapSettings& settings, GstBuffer* input) {
  MapConfig config{.source = source_signal_.resolve(element_, input_, input),
                   .source_bits = input_.colour.bits,
                   .source_peak_nits = settings.source_peak_nits,
                   .target = settings.target,
                   .tone_map = settings.tone_map,
                   .dither = settings.dither == Dither::automatic,
                   .decontour = settings.decontour};
  // From the caps rather than from `curve`, so that the output always matches its tags.
  config.target.signal = output_signal_;
  config.target.format_bits = output_.colour.bits;
  if (config.source_peak_nits == 0.0 && config.tone_map == ToneMap::bt2390)
    config.source_peak_nits = source_peak_nits(config.source);
  return config;
}

double BufferMapper::source_peak_nits(const Signal& source) {
  if (source.transfer != Transfer::pq) return source.display.hlg_peak_nits;
  const SourcePeak peak = pq_source_peak(input_.declared);
  if (peak.warning && !std::exchange(warned_of_peak_, true)) post_warning(element_, *peak.warning);
  return peak.nits;
}

}  // namespace hdrb
