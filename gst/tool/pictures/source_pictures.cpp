#include "tool/pictures/source_pictures.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "record/field_access.h"
#include "tool/console.h"
#include "tool/pictures/frame_reader.h"
#include "tool/pictures/jpeg_maker.h"
#include "tool/progress_bar.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

// Leaves out the frames of a live log, whose stream times are not those of a recording of the feed.
std::vector<size_t> indices_in_time_order(const std::vector<Place>& places) {
  std::vector<size_t> indices;
  for (size_t i = 0; i < places.size(); ++i) {
    if (places[i].stream_time_ns != kNoTime && places[i].utc_ns == kNoTime) indices.push_back(i);
  }
  std::ranges::sort(indices, {}, [&](size_t i) { return places[i].stream_time_ns; });
  return indices;
}

std::vector<std::string> fetch_pictures(const Source& source, const MeasuringOptions& options,
                                        const std::vector<Place>& places, int long_side_px) {
  std::vector<std::string> jpegs(places.size());
  const std::vector<size_t> indices = indices_in_time_order(places);
  if (indices.empty() || is_interrupted()) return jpegs;
  try {
    FrameReader reader(make_video_source(source.uri, options.stream, options.make_meter().get()));
    JpegMaker maker(options, long_side_px);
    const ProgressBar progress;
    for (size_t done = 0; done < indices.size() && !is_interrupted(); ++done) {
      const size_t i = indices[done];
      if (GstSample* frame = reader.frame_at(places[i].stream_time_ns))
        jpegs[i] = maker.jpeg_of(frame, reader.orientation());
      progress.show(done, static_cast<double>(done) / static_cast<double>(indices.size()));
    }
  } catch (const std::runtime_error& error) {
    say(fmt::format("{}: cannot read pictures for the HTML report: {}", source.name, error.what()));
  }
  return jpegs;
}

}  // namespace

FetchPictures pictures_from(const Source& source, const MeasuringOptions& options) {
  if (source.reads_once) return {};
  return [source, options](const std::vector<Place>& places, int long_side_px) {
    return fetch_pictures(source, options, places, long_side_px);
  };
}

FetchPictures pictures_of_log(const Source& source, const LogHeader& header,
                              MeasuringOptions options) {
  const std::string id = source_id(source);
  if (!id.empty() && !header.source_id.empty() && id != header.source_id) {
    throw std::runtime_error(
        fmt::format("{}: this is not the video that the log was made from", source.name));
  }
  for (const char* name : {"transfer", "matrix", "range", "primaries", "frame-rate", "hlg-peak",
                           "sdr-white", "sdr-black"}) {
    const FieldValue* value = find_field(header.settings, name);
    if (value == nullptr) continue;
    const std::optional<double> number = value_as<double>(*value);
    options.properties[name] =
        number ? fmt::format("{}", *number) : value_as<std::string>(*value).value_or("");
  }
  if (const FieldValue* stream = find_field(header.settings, "stream"))
    options.stream = value_as<int>(*stream).value_or(-1);
  return pictures_from(source, options);
}

}  // namespace hdrb
