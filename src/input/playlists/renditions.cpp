#include "input/playlists/renditions.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <tuple>

#include "base/text.h"
#include "input/playlists/playlist_error.h"

namespace hdrb {
namespace {

std::string codec_family(std::string_view codec) {
  codec = trimmed(codec);
  return lower_case(codec.substr(0, codec.find('.')));
}

bool is_sound_or_text(std::string_view codec) {
  constexpr std::array<std::string_view, 16> kFamilies{
      "mp4a", "ac-3", "ec-3", "ac-4", "opus", "flac",   "alac", "mp3",
      "dtsc", "dtse", "dtsx", "mhm1", "mha1", "vorbis", "wvtt", "stpp"};
  return std::ranges::count(kFamilies, codec_family(codec)) > 0;
}

// As FFmpeg names it, which is how the streams of a file are listed.
std::string video_codec_name(std::string_view codecs) {
  for (const std::string& codec : split(codecs, ',')) {
    if (is_sound_or_text(codec)) continue;
    const std::string family = codec_family(codec).substr(0, 16);
    if (family == "avc1" || family == "avc3") return "h264";
    if (family == "hvc1" || family == "hev1" || family.starts_with("dvh")) return "hevc";
    return family == "av01" ? "av1" : family == "vp09" ? "vp9" : family;
  }
  return "video";
}

std::string describe_renditions(const std::vector<Rendition>& renditions) {
  std::vector<std::string> entries;
  entries.reserve(renditions.size());
  for (const Rendition& each : renditions) {
    entries.push_back(fmt::format(
        "{} is {}{}{}", entries.size(), video_codec_name(each.codecs),
        each.width_px > 0 ? fmt::format(" {}x{}", each.width_px, each.height_px) : "",
        each.bits_per_second > 0 ? fmt::format(" at {} kbit/s", each.bits_per_second / 1000) : ""));
  }
  return joined(entries, ", ");
}

}  // namespace

bool is_only_sound(std::string_view codecs) {
  return !codecs.empty() &&
         std::ranges::all_of(split(codecs.substr(0, kMaxAddressBytes), ','), is_sound_or_text);
}

size_t highest_rendition(const std::vector<Rendition>& renditions) {
  const auto pixels = [](const Rendition& each) {
    return static_cast<double>(each.width_px) * static_cast<double>(each.height_px);
  };
  return std::ranges::max_element(renditions, {},
                                  [&](const Rendition& each) {
                                    return std::tuple(!each.is_trick_play, pixels(each),
                                                      each.bits_per_second);
                                  }) -
         renditions.begin();
}

size_t choose_rendition(const std::vector<Rendition>& renditions, int stream,
                        const std::function<void(const Warning&)>& warn) {
  if (renditions.empty()) throw PlaylistError("it has no video");
  if (stream >= std::ssize(renditions))
    throw PlaylistError(
        fmt::format("it has no video stream {}: {}", stream, describe_renditions(renditions)));
  if (stream >= 0) return stream;
  const size_t highest = highest_rendition(renditions);
  if (renditions.size() > 1) {
    warn({fmt::format("There are several video streams: {}. Reading {}; set the 'stream' property "
                      "for another.",
                      describe_renditions(renditions), highest),
          {"stream"}});
  }
  return highest;
}

}  // namespace hdrb
