#include "input/playlists/drm.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "base/text.h"

namespace hdrb {

std::string drm_refusal(const std::vector<std::string>& systems) {
  // By a part of the key format, or the start of the system's UUID.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kKnown{{
      {"streamingkeydelivery", "FairPlay"},
      {"94ce86fb", "FairPlay"},
      {"widevine", "Widevine"},
      {"edef8ba9", "Widevine"},
      {"playready", "PlayReady"},
      {"9a04f079", "PlayReady"},
      {"e2719d58", "ClearKey"},
      {"5e629af5", "Marlin"},
  }};
  const std::string all = lower_case(joined(systems, " "));
  std::vector<std::string> names;
  for (const auto& [sign, name] : kKnown) {
    if (all.find(sign) != std::string::npos && std::ranges::count(names, name) == 0)
      names.emplace_back(name);
  }
  if (names.empty() && !systems.empty())
    names.push_back(systems.front().substr(0, std::min<size_t>(systems.front().find('?'), 80)));
  return fmt::format("it is protected by DRM ({}), and cannot be measured", joined(names, ", "));
}

}  // namespace hdrb
