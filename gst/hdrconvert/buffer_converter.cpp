#include "hdrconvert/buffer_converter.h"

#include <utility>

#include "common/converted_output.h"
#include "common/faults.h"
#include "common/structures.h"
#include "convert/source_peak.h"
#include "hdrconvert/sample_copy.h"

#define GST_CAT_DEFAULT hdr_convert_debug

namespace hdrb {

void BufferConverter::set_caps(const GstCaps* input, const GstCaps* output) {
  GST_INFO_OBJECT(element_, "from %" GST_PTR_FORMAT " to %" GST_PTR_FORMAT, input, output);
  streams_.emplace(Streams{VideoStream(input), VideoStream(output)});
}

BufferConverter::Output BufferConverter::convert(const ConvertSettings& settings, GstBuffer* input,
                                                 const FrameTime& time, const Allocate& allocate) {
  const Streams& streams = streams_.value();
  prepare(conversion_for(settings, input), thread_count(settings.threads));
  const MappedPicture source(input, streams.input, GST_MAP_READ);
  const bool could_pass = keeps_codes(source.picture()) && can_pass(input);

  BufferPtr converted;
  const auto buffer_at = [&](double gain_stops) {
    if (could_pass && gain_stops == 0.0) {
      converted.reset();
      return input;
    }
    if (!converted) converted = allocate();
    render(source, gain_stops, converted.get());
    return converted.get();
  };

  double gain_stops = settings.gain_stops;
  if (settings.max_jump_stops > 0.0 || softener_.is_holding()) {
    const Softener::Result softened = softener_.feed(
        time, streams.output.picture_rate_hz, settings.max_jump_stops,
        [&](double further_stops) { return mean_nits(buffer_at(gain_stops + further_stops)); });
    gain_stops += softened.gain_stops;
    if (softened.began) post_softening(*softened.began, false);
    if (softened.ended) post_softening(*softened.ended, true);
  } else {
    restart_softening();  // it misses this frame
    buffer_at(gain_stops);
  }
  return {converted ? std::move(converted) : BufferPtr(gst_buffer_ref(input)), gain_stops};
}

void BufferConverter::restart_softening() {
  if (const std::optional<Softening> ended = softener_.restart()) post_softening(*ended, true);
}

Conversion BufferConverter::conversion_for(const ConvertSettings& settings, GstBuffer* input) {
  const Streams& streams = streams_.value();
  Conversion conversion{.source = source_signal_.resolve(element_, streams.input, input),
                        .target = streams.output.colour.tags.transfer.value(),
                        .tone_map = settings.tone_map};
  conversion.source.display = settings.display;
  if (conversion.source.transfer != Transfer::pq || conversion.target != Transfer::hlg ||
      conversion.tone_map != ToneMap::bt2390)
    return conversion;
  if (settings.source_peak_nits > 0.0) {
    conversion.pq_peak_nits = settings.source_peak_nits;
    return conversion;
  }
  const DeclaredLight& declared = streams.input.declared;
  const SourcePeak peak = pq_source_peak(declared);
  if (std::exchange(warned_of_light_, declared) != declared && peak.warning)
    post_warning(element_, *peak.warning);
  conversion.pq_peak_nits = peak.nits;
  return conversion;
}

void BufferConverter::prepare(const Conversion& conversion, int threads) {
  if (!pool_ || pool_->size() != threads) {
    converter_.reset();
    meter_.reset();
    pool_.emplace(threads);
  }
  if (converter_ && converter_->conversion() == conversion) return;
  GST_INFO_OBJECT(element_, "source: %s; to %s; %s on %d threads",
                  describe_signal(conversion.source).c_str(), name_of(conversion.target),
                  name_of(instruction_set_), threads);
  converter_.emplace(conversion, pool_.value(), instruction_set_);
}

bool BufferConverter::keeps_codes(const Picture& source) const {
  const Conversion& conversion = converter_.value().conversion();
  const Streams& streams = streams_.value();
  return conversion.source == conversion.target_signal() &&
         holds_same_samples(streams.input, streams.output) && source.region.x == 0 &&
         source.region.y == 0;
}

bool BufferConverter::can_pass(GstBuffer* input) const {
  const Streams& streams = streams_.value();
  return streams.input.info.finfo == streams.output.info.finfo &&
         gst_buffer_get_video_crop_meta(input) == nullptr &&
         (downstream_reads_video_meta_ || has_plain_layout(input, streams.output));
}

void BufferConverter::render(const MappedPicture& source, double gain_stops, GstBuffer* output) {
  const VideoStream& stream = streams_.value().output;
  const MappedPicture destination(output, stream, GST_MAP_WRITE);
  const Region& region = source.picture().region;
  check_output_size(region, stream, destination.planes());
  if (gain_stops == 0.0 && keeps_codes(source.picture()))
    return copy_samples(source, destination.planes());
  Picture layout = destination.picture();
  layout.region.height = region.height;  // a frame of odd height has one shorter field
  converter_.value().convert(source.picture(), gain_stops, {layout});
}

double BufferConverter::mean_nits(GstBuffer* buffer) {
  const MeterConfig config{.signal = converter_.value().conversion().target_signal()};
  if (!meter_ || meter_->config() != config)
    meter_.emplace(config, pool_.value(), instruction_set_);
  const MappedPicture mapped(buffer, streams_.value().output, GST_MAP_READ);
  return meter_.value().measure(mapped.picture()).mean_nits;
}

void BufferConverter::post_softening(const Softening& softening, bool has_ended) const {
  Fields fields{{"stream-time", softening.time_ns()}, {"gain", softening.gain_stops}};
  if (!softening.timecode.empty()) fields.emplace_back("timecode", softening.timecode);
  if (has_ended) {
    fields.emplace_back("lowest-gain", softening.lowest_gain_stops);
    fields.emplace_back("softening-duration", to_ns(softening.duration_s));
  }
  StructurePtr structure =
      to_structure(has_ended ? "hdrconvert-softening-end" : "hdrconvert-softening", fields);
  GST_INFO_OBJECT(element_, "%" GST_PTR_FORMAT, structure.get());
  gst_element_post_message(element_,
                           gst_message_new_element(GST_OBJECT(element_), structure.release()));
}

}  // namespace hdrb
