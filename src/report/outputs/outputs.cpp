#include "report/outputs/outputs.h"

#include <array>

namespace hdrb {

std::span<const OutputKind> output_kinds() {
  constexpr unsigned kEverywhere = kScan | kReport | kPlaylist;
  static constexpr auto kKinds = std::to_array<OutputKind>({
      {"log", "Write the log of every frame, as JSON Lines", kScan, nullptr},
      {"csv", "Write a row for each frame", kEverywhere, csv_output},
      {"json", "Write the findings and the summary", kEverywhere, json_output},
      {"html", "Write an HTML report with the findings and charts", kEverywhere, html_output},
      {"edl", "Write the findings as markers for an editor (CMX 3600)", kEverywhere, edl_output},
      {"shots", "Write a row for each shot, as CSV", kScan | kReport, shots_output},
      {"st2094-40", "Write scene statistics as HDR10+ JSON; PQ only", kScan | kReport,
       st2094_output, "st2094-40"},
  });
  return kKinds;
}

}  // namespace hdrb
