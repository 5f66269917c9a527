#include "input/containers/ffconcat.h"

extern "C" {
#include <libavutil/avstring.h>
#include <libavutil/mem.h>
#include <libavutil/parseutils.h>
}

#include <fmt/format.h>

#include <new>

#include "base/owned.h"
#include "base/text.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

// With FFmpeg's own quoting.
std::string take_quoted_word(const char*& rest) {
  const Owned<char, av_free> word(av_get_token(&rest, " \t"));
  if (!word) throw std::bad_alloc();
  return word.get();
}

}  // namespace

std::vector<JoinedFile> parse_ffconcat(std::string_view text) {
  constexpr int64_t kLongestUs = int64_t{1} << 45;  // over a year
  std::string lines;
  for (size_t at = 0; at < text.size(); ++at) {
    if (!text.substr(at).starts_with("\r\n")) lines += text[at] == '\r' ? '\n' : text[at];
  }
  std::vector<JoinedFile> files;
  int number = 0;
  for (const std::string& line : split(lines, '\n')) {
    ++number;
    const auto fault = [number](const char* cause) {
      return ReadError(ReadError::Kind::malformed, fmt::format("line {}: {}", number, cause));
    };
    const char* rest = line.c_str();
    const std::string keyword = take_quoted_word(rest);
    const std::string value = take_quoted_word(rest);
    if (keyword == "file") {
      if (value.empty()) throw fault("the file's name is missing");
      if (const std::string after = take_quoted_word(rest); !after.empty() && after[0] != '#')
        throw fault("a name with a space in it needs single quotes");
      if (value.find("://") != std::string::npos)
        throw fault("a local playlist may not open a network address");
      files.push_back({value});
    } else if (keyword == "inpoint" || keyword == "outpoint" || keyword == "duration") {
      int64_t time_us = 0;
      if (files.empty()) throw fault("a file must come first");
      if (av_parse_time(&time_us, value.c_str(), 1) < 0 || time_us < 0 || time_us > kLongestUs)
        throw fault("the time must be seconds, or hours:minutes:seconds");
      JoinedFile& file = files.back();
      (keyword == "inpoint"    ? file.in_ns
       : keyword == "outpoint" ? file.out_ns
                               : file.duration_ns) = time_us * 1000;
      if (file.out_ns && file.out_ns <= file.in_ns)
        throw fault("the outpoint must come after the inpoint");
    } else if (!keyword.empty() && keyword[0] != '#' &&
               av_match_list(keyword.c_str(),
                             "ffconcat,option,chapter,file_packet_meta,file_packet_metadata,stream,"
                             "exact_stream_id,stream_meta,stream_codec,stream_extradata",
                             ',') == 0) {
      throw fault("its keyword is unknown");
    }
  }
  if (files.empty()) throw ReadError(ReadError::Kind::no_video, "the list names no file");
  return files;
}

}  // namespace hdrb
