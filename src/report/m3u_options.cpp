#include "report/m3u_options.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/text.h"

namespace hdrb {
namespace {

struct OptionLine {
  std::string tag;   // as "#extvlcopt"
  std::string name;  // in lower case, like the tag
  std::string value;
};

OptionLine split_option_line(std::string_view line) {
  const size_t colon = std::min(line.find(':'), line.size());
  std::string_view rest = trimmed(line.substr(std::min(colon + 1, line.size())));
  rest.remove_prefix(std::min(rest.find_first_not_of(":-"), rest.size()));  // as VLC writes them
  const size_t equals = std::min(rest.find('='), rest.size());
  return {"#" + lower_case(trimmed(line.substr(1, colon - 1))),
          lower_case(trimmed(rest.substr(0, equals))),
          std::string(trimmed(rest.substr(std::min(equals + 1, rest.size()))))};
}

// Sound, subtitles, fetching and the player's window leave the pictures as they are.
bool leaves_pictures_alone(std::string_view name) {
  constexpr auto kStarts = std::to_array<std::string_view>(
      {"audio", "sub-", "spu", "volume", "gain", "http-", "meta-", "fullscreen", "video-title",
       "video-on-top", "osd", "play-and-exit"});
  if (name.starts_with("no-")) name.remove_prefix(3);
  return name.ends_with("-caching") ||
         std::ranges::any_of(kStarts, [&](std::string_view any) { return name.starts_with(any); });
}

std::optional<double> signed_number(std::string_view text) {
  constexpr std::string_view kMinusSign = "−";
  if (text.starts_with(kMinusSign))
    return parse_number(fmt::format("-{}", text.substr(kMinusSign.size())));
  return parse_number(text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text);
}

double gain_in(const OptionLine& option, const LineReader& lines) {
  if (option.name != "gain")
    lines.fail(fmt::format("the only option of {0} is gain, as in {0}gain=-1.5", kOwnM3uTag));
  const std::optional<double> stops = signed_number(option.value);
  if (!stops || std::abs(*stops) > kLargestGainStops) {
    lines.fail(fmt::format("gain takes stops from -{0} to {0}, such as -1.5, and not '{1}'",
                           kLargestGainStops, option.value));
  }
  return *stops;
}

}  // namespace

bool M3uOptions::follow_vlc_option(std::string_view name, std::string_view value,
                                   const LineReader& lines) {
  if (name != "start-time" && name != "stop-time") return false;
  const double time_s = signed_number(value).value_or(-1.0);
  if (time_s < 0.0)
    lines.fail(fmt::format("{} takes seconds, such as 12.5, and not '{}'", name, value));
  if (name == "start-time") {
    entry_.start_s = time_s;
  } else {
    entry_.stop_s = time_s > 0.0 ? std::optional(time_s) : std::nullopt;  // to VLC, 0 is the end
  }
  awaits_item_ = true;
  return true;
}

void M3uOptions::read(std::string_view line, const LineReader& lines,
                      std::vector<Warning>& warnings) {
  const OptionLine option = split_option_line(line);
  if (option.tag + ':' == lower_case(kOwnM3uTag)) {
    entry_.gain_stops = gain_in(option, lines);
    awaits_item_ = true;
    return;
  }
  entry_.lines_before.emplace_back(line);
  const bool is_vlcs = option.tag == "#extvlcopt";
  if (is_vlcs &&
      (follow_vlc_option(option.name, option.value, lines) || leaves_pictures_alone(option.name)))
    return;
  // Another player's options, or one of those above under a mistyped tag.
  const bool looks_like_option =
      option.tag == "#kodiprop" || option.tag == "#extmpvopt" ||
      (option.tag != "#extinf" && !option.value.empty() &&
       (option.name == "gain" || option.name == "start-time" || option.name == "stop-time"));
  if (!is_vlcs && !looks_like_option) return;
  // The value may be a key or a password, so it is not shown.
  const std::string name = option.name.substr(0, option.name.find_first_of(" \t:/"));
  warnings.push_back(
      {fmt::format("Line {}: the option '{}' is not followed, so what is measured may not be what "
                   "plays. Only #EXTVLCOPT:start-time, #EXTVLCOPT:stop-time and {}gain are.",
                   lines.line_number(), name, kOwnM3uTag)});
}

PlaylistEntry M3uOptions::take_entry(const LineReader& lines) {
  if (entry_.stop_s && *entry_.stop_s <= entry_.start_s) {
    lines.fail(fmt::format("the item's stop-time of {} is not after its start-time of {}",
                           *entry_.stop_s, entry_.start_s));
  }
  awaits_item_ = false;
  return std::exchange(entry_, {});
}

}  // namespace hdrb
