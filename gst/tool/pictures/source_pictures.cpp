#include "tool/pictures/source_pictures.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "tool/console.h"
#include "tool/pictures/frame_reader.h"
#include "tool/pictures/jpeg_maker.h"

namespace hdrb {
namespace {

// A live frame's stream time says nothing of where a recording has it.
std::vector<size_t> indices_in_time_order(const std::vector<Place>& places) {
  std::vector<size_t> indices;
  for (size_t i = 0; i < places.size(); ++i) {
    if (places[i].stream_time_ns != kNoTime && places[i].utc_ns == kNoTime) indices.push_back(i);
  }
  std::ranges::sort(indices, {}, [&](size_t i) { return places[i].stream_time_ns; });
  return indices;
}

std::vector<std::string> fetch_pictures(const Source& source, const Options& options,
                                        const std::vector<Place>& places, int width_px) {
  std::vector<std::string> jpegs(places.size());
  const std::vector<size_t> indices = indices_in_time_order(places);
  if (indices.empty() || caught_signal() != 0) return jpegs;
  try {
    FrameReader reader(make_video_source(source.uri, options.stream, options.make_meter().get()));
    JpegMaker maker(options, width_px);
    const ProgressBar progress;
    for (size_t done = 0; done < indices.size() && caught_signal() == 0; ++done) {
      const size_t i = indices[done];
      if (GstSample* frame = reader.frame_at(places[i].stream_time_ns))
        jpegs[i] = maker.jpeg_of(frame, reader.orientation());
      progress.show(done, static_cast<double>(done) / static_cast<double>(indices.size()));
    }
  } catch (const std::runtime_error& error) {
    say(fmt::format("{}: the page lacks pictures: {}", source.name, error.what()));
  }
  return jpegs;
}

}  // namespace

FetchPictures pictures_from(const Source& source, const Options& options) {
  if (source.reads_once) return {};
  return [source, options](const std::vector<Place>& places, int width_px) {
    return fetch_pictures(source, options, places, width_px);
  };
}

}  // namespace hdrb
