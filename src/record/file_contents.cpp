#include "record/file_contents.h"

#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "base/owned.h"
#include "record/log_reader.h"
#include "record/path_checks.h"

namespace hdrb {

FileContents contents_of(const std::string& path) {
  constexpr size_t kSampleBytes = 65536;
  if (!is_nonempty_file(path)) return FileContents::nothing;
  if (is_log_file(path)) return FileContents::log;
  std::string start(kSampleBytes, '\0');
  const Owned<FILE, std::fclose> file(std::fopen(path.c_str(), "rbe"));
  if (!file) return FileContents::media;  // assume the worst
  start.resize(std::fread(start.data(), 1, start.size(), file.get()));
  if (start.starts_with("\xEF\xBB\xBF")) start.erase(0, 3);

  const auto is_control = [](unsigned char byte) {
    return byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r';
  };
  const auto starts_with = [&](std::string_view text) { return start.starts_with(text); };
  const bool is_manifest = start.starts_with('<') && start.find("<MPD") != std::string::npos;
  // Raw pictures, as in Y4M or a bare .yuv, may by chance have no control byte, but have no lines.
  const bool has_no_lines = start.size() > kSampleBytes / 2 &&
                            start.find('\n') == std::string::npos && !start.starts_with('{');
  const bool is_media =
      is_manifest || has_no_lines || std::ranges::any_of(start, is_control) ||
      std::ranges::any_of(std::initializer_list<std::string_view>{"YUV4MPEG2", "#EXTM3U", "P5\n",
                                                                  "P6\n", "P7\n", "v=0"},
                          starts_with);
  return is_media ? FileContents::media : FileContents::text;
}

void refuse_log_over_media(const std::string& path) {
  if (contents_of(path) == FileContents::media)
    throw std::invalid_argument(path +
                                " holds video or other data, and the log would overwrite it");
}

}  // namespace hdrb
