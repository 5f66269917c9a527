#include "hdrfalsecolour/buffer_painter.h"

#include <vector>

#include "common/converted_output.h"
#include "common/mapped_picture.h"
#include "common/meta.h"

#define GST_CAT_DEFAULT hdr_false_colour_debug

namespace hdrb {

void BufferPainter::set_caps(const GstCaps* input, const GstCaps* output) {
  GST_INFO_OBJECT(element_, "from %" GST_PTR_FORMAT " to %" GST_PTR_FORMAT, input, output);
  input_.emplace(input);
  output_.emplace(output);
  painter_.reset();
}

void BufferPainter::paint(const FalseColourSettings& settings, GstBuffer* input,
                          GstBuffer* output) {
  use_levels(settings.levels);
  FalseColourPainter& painter = painter_for(input, thread_count(settings.threads));
  note_signal_was_mapped(output);

  const MappedPicture mapped(input, input_.value(), GST_MAP_READ);
  const MappedPlanes planes(output, output_.value(), GST_MAP_WRITE);
  const Picture& source = mapped.picture();
  check_output_size(source.region, output_.value(), planes);
  OutputPicture destination = output_picture(planes);
  destination.interleaved_fields = input_.value().holds_both_fields(input);
  painter.paint(source, colours_, settings.legend ? legend_for(source) : Inset{}, destination);
}

void BufferPainter::use_levels(const std::string& levels) {
  if (levels == levels_) return;
  GST_INFO_OBJECT(element_, "levels %s", levels.c_str());
  colours_ = parse_levels(levels);
  levels_ = levels;
  legend_config_.reset();
}

FalseColourPainter& BufferPainter::painter_for(GstBuffer* input, int threads) {
  const Signal signal = source_signal_.resolve(element_, input_.value(), input);
  if (!pool_ || pool_->size() != threads) {
    painter_.reset();
    pool_.emplace(threads);
  }
  if (painter_ && painter_->source_signal() == signal) return *painter_;
  const InstructionSet set = chosen_instruction_set();
  GST_INFO_OBJECT(element_, "%s; %s on %d threads", describe_signal(signal).c_str(), name_of(set),
                  threads);
  return painter_.emplace(signal, resolve_signal(output_.value().colour, {}, {}).signal, *pool_,
                          set);
}

Inset BufferPainter::legend_for(const Picture& source) {
  // Opposite hdrbrightnessoverlay's default corner.
  const PlacementConfig config{.region = {0, 0, source.region.width, source.region.height},
                               .pixel_aspect = source.pixel_aspect,
                               .orientation = orientation_tags_.orientation(),
                               .halignment = HorizontalAlignment::right,
                               .valignment = VerticalAlignment::top};
  if (legend_config_ != config) {
    std::vector<LegendEntry> entries;
    for (const ColourBand& band : colours_)
      entries.push_back({band.rgb, band.name, band.range_text()});
    legend_ = draw_legend(config, entries, "cd/m²",
                          text_renderer_ ? *text_renderer_ : text_renderer_.emplace());
    legend_config_ = config;
    if (legend_.pixels.empty()) GST_INFO_OBJECT(element_, "the picture is too small for a legend");
  }
  return {legend_.region, legend_.pixels.data()};
}

}  // namespace hdrb
