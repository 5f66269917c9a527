#include "tool/pictures/playlist_pictures.h"

#include <filesystem>
#include <map>
#include <stdexcept>

#include "record/log_reader.h"
#include "tool/pictures/source_pictures.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

// A log names its video as it was typed, so it may be from here or from the log's folder. Only a
// file with the log's own digest is opened: a log must not make us fetch whatever it names.
FetchPictures pictures_beside_log(const std::string& log_path, const MeasuringOptions& options) {
  namespace fs = std::filesystem;
  const LogHeader header = LogReader(log_path, is_interrupted).header();
  const fs::path named(header.source);
  const fs::path folder = fs::path(log_path).parent_path();
  for (const fs::path& path : {named, folder / named, folder / named.filename()}) {
    std::error_code unreadable;
    if (header.source_id.empty() || !fs::is_regular_file(path, unreadable)) continue;
    const Source source = find_source(fs::absolute(path));
    if (source_id(source) == header.source_id) return pictures_of_log(source, header, options);
  }
  return {};
}

FetchPictures pictures_of_item(const std::string& path, const MeasuringOptions& options) {
  try {
    return is_log_file(path) ? pictures_beside_log(path, options)
                             : pictures_from(find_source(path), options);
  } catch (const std::runtime_error&) {
    return {};  // the page does without them
  }
}

}  // namespace

std::vector<std::string> playlist_pictures(const Playlist& playlist, const RunningOrder& order,
                                           const MeasuringOptions& options,
                                           const std::vector<Place>& places, int long_side_px) {
  struct Wanted {
    std::vector<size_t> indices;  // in `places`
    std::vector<Place> own_places;
  };
  std::map<std::string, Wanted> by_path;  // an item that is played often is opened once
  for (size_t i = 0; i < places.size(); ++i) {
    const auto [item, own_place] = playlist.place_in_item(places[i]);
    Wanted& wanted = by_path[order.entries.at(item).path];
    wanted.indices.push_back(i);
    wanted.own_places.push_back(own_place);
  }
  std::vector<std::string> jpegs(places.size());
  for (const auto& [path, wanted] : by_path) {
    const FetchPictures fetch = pictures_of_item(path, options);
    if (!fetch) continue;
    std::vector<std::string> fetched = fetch(wanted.own_places, long_side_px);
    for (size_t i = 0; i < fetched.size(); ++i) jpegs[wanted.indices[i]] = std::move(fetched[i]);
  }
  return jpegs;
}

}  // namespace hdrb
