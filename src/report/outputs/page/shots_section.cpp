// The table of shots.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "report/outputs/page/markup.h"
#include "report/outputs/page/sections.h"
#include "report/phrases.h"

namespace hdrb::page {
namespace {

std::string shot_row(const Shot& shot, std::string_view picture_cell) {
  const ActiveArea& active = shot.active;
  return fmt::format(
      "<tr>{}{}{}{}{}{}{}{}{}\n", picture_cell, cell(time_button(shot), shot.position_s),
      cell(duration_text(shot.duration_s), shot.duration_s), cell(fixed_text(shot.il, 2), shot.il),
      number_cell(std::exp2(shot.il)), number_cell(shot.max_cll_nits),
      number_cell(shot.max_fall_nits), number_cell(active.max_fall_nits),
      cell(fmt::format("{}×{}", active.width_px, active.height_px),
           static_cast<double>(active.width_px) * active.height_px));
}

}  // namespace

std::string shots_section(const Findings& findings, const PictureSet& pictures) {
  constexpr int kFirstRows = 20;
  if (findings.brightest_shots.empty()) return "";
  std::vector<const Shot*> shots;
  shots.reserve(findings.brightest_shots.size());
  for (const Shot& shot : findings.brightest_shots) shots.push_back(&shot);
  std::ranges::sort(shots, {}, &Shot::frame);

  std::string rows;
  size_t lacking_pictures = 0;
  for (const Shot* shot : shots) {
    const std::string image = pictures.image(shot->sample);
    if (image.empty()) ++lacking_pictures;
    rows += shot_row(*shot, fmt::format("<td>{}", image));
  }
  return fmt::format("<section id=\"shots\"><h2>Shots</h2>{}{}{}{}</section>",
                     note("The active picture is what lies inside the shot's black bars."),
                     left_out_note(shots.size(), findings.summary.shots.value_or(0), "brightest"),
                     pictures.lacking_note(lacking_pictures, shots.size()),
                     table({"", "Start", "Length", "IL (stops)", "Mean (cd/m²)", "MaxCLL (cd/m²)",
                            "MaxFALL (cd/m²)", "Active MaxFALL (cd/m²)", "Active picture (pixels)"},
                           rows, kFirstRows));
}

}  // namespace hdrb::page
