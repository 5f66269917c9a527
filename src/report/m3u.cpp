#include "report/m3u.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <stdexcept>

#include "base/percent_coding.h"
#include "base/secrets.h"
#include "base/text.h"
#include "record/json.h"
#include "record/line_reader.h"
#include "report/m3u_options.h"

namespace hdrb {
namespace {

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

// The ways in which players and Windows write a path, the plainest first.
std::vector<std::string> spellings_of(std::string_view entry) {
  for (const std::string_view prefix : {"file://localhost", "file://", "file:"}) {
    if (!lower_case(entry).starts_with(prefix)) continue;
    const std::string_view path = entry.substr(prefix.size());
    return {percent_decoded(path), std::string(path), std::string(entry)};
  }
  std::string with_slashes(entry);
  std::ranges::replace(with_slashes, '\\', '/');
  std::vector<std::string> spellings{std::string(entry), with_slashes, percent_decoded(entry)};
  if (entry.size() > 2 && entry.front() == '"' && entry.back() == '"')
    spellings.emplace_back(entry.substr(1, entry.size() - 2));
  return spellings;
}

std::string find_item(std::string_view entry, const LineReader& lines) {
  const std::string folder = lines.path().substr(0, lines.path().rfind('/') + 1);
  std::vector<std::string> paths = spellings_of(entry);
  for (std::string& path : paths) {
    if (!path.starts_with('/')) path.insert(0, folder);
    if (exists(path)) return path == "-" ? "./-" : path;
  }
  if (entry.find("://") != std::string_view::npos && !lower_case(entry).starts_with("file:")) {
    lines.fail(
        fmt::format("{} is a URL, and a playlist file may name only files; give URLs on the "
                    "command line",
                    without_secrets(std::string(entry))));
  }
  lines.fail(fmt::format("the item {} does not exist{}", paths.front(),
                         valid_utf8(entry) == entry ? "" : "; save the playlist as UTF-8"));
}

}  // namespace

bool is_m3u_of_items(const std::string& path) {
  const std::string name = lower_case(path);
  if ((!name.ends_with(".m3u") && !name.ends_with(".m3u8")) || !exists(path)) return false;
  LineReader lines(path, [] { return false; });
  while (const std::optional<LineReader::Line> line = lines.next()) {
    if (line->text.starts_with("#EXT-X-")) return false;
  }
  return true;
}

RunningOrder read_m3u(const std::string& path) {
  RunningOrder order{path};
  M3uOptions options;
  LineReader lines(path, [] { return false; });
  while (const std::optional<LineReader::Line> line = lines.next()) {
    for (const std::string& piece : split(line->text, '\r')) {  // classic Mac OS line endings
      const std::string_view text = trimmed(piece);
      if (text.starts_with(kGainOptionsMark)) {
        order.gain_options = split(text.substr(kGainOptionsMark.size()), ' ');
      } else if (text.starts_with('#')) {
        options.read(text, lines, order.warnings);
      } else if (!text.empty()) {
        PlaylistEntry& entry = order.entries.emplace_back(options.take_entry(lines));
        entry.path = find_item(text, lines);
        entry.line = text;
      }
    }
  }
  if (order.entries.empty())
    throw std::runtime_error(fmt::format("{}: the playlist has no items", path));
  if (options.awaits_item()) {
    order.warnings.push_back(
        {"The playlist ends with an option that no item follows. An option applies to the item "
         "after it."});
  }
  order.last_lines = options.take_entry(lines).lines_before;
  return order;
}

}  // namespace hdrb
