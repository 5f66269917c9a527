#include "input/containers/camera_log.h"

#include <array>
#include <utility>

#include "base/text.h"

namespace hdrb {
namespace {

bool mentions(std::string_view text, std::string_view word) {
  return lower_case(text).find(word) != std::string::npos;
}

std::string if_log_curve(std::string_view name) {
  return std::string(mentions(name, "log") ? name : "");
}

}  // namespace

// Sony writes <Item name="CaptureGammaEquation" value="s-log3-cine"/>, and Panasonic
// <CaptureGamma>V-Log</CaptureGamma>.
std::string log_curve_in_xml(std::string_view text) {
  for (const std::string_view before : {R"("CaptureGammaEquation" value=")", "<CaptureGamma>"}) {
    const size_t at = text.find(before);
    if (at == std::string_view::npos) continue;
    const std::string_view rest = text.substr(at + before.size());
    return if_log_curve(rest.substr(0, rest.find_first_of("\"<")));
  }
  return "";
}

// Such as com.arri.camera.ColorGammaSxS, com.apple.proapps.customgamma or com.atomos.hdr.gamma.
std::string log_curve_in_entry(std::string_view key, std::string_view value) {
  const bool names_curve = mentions(key, "gamma") || mentions(key, "log-transfer");
  return names_curve ? if_log_curve(value) : log_curve_in_xml(value);
}

std::string log_curve_name(std::string_view spelled) {
  constexpr size_t kMaxLetters = 60;
  constexpr auto kUsualNames = std::to_array<std::pair<std::string_view, const char*>>({
      {"wide-gamut.apple-log", "Apple Log 2"},
      {"apple-log", "Apple Log"},
      {"s-log2", "S-Log2"},
      {"slog2", "S-Log2"},
      {"s-log3", "S-Log3"},
      {"slog3", "S-Log3"},
  });
  for (const auto& [part, name] : kUsualNames) {
    if (mentions(spelled, part)) return name;
  }
  std::string name(spelled.substr(0, kMaxLetters));
  std::erase_if(name, [](unsigned char letter) { return letter < ' ' || letter > '~'; });
  return name;
}

}  // namespace hdrb
