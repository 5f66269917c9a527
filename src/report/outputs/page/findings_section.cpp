// Breaches, jumps and missing video, as cards.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "report/facts.h"
#include "report/outputs/page/markup.h"
#include "report/outputs/page/picture_places.h"
#include "report/outputs/page/sections.h"
#include "report/phrases.h"

namespace hdrb::page {
namespace {

class CardList {
 public:
  CardList(const Findings& findings, const PictureSet& pictures)
      : findings_(findings), pictures_(pictures) {}

  void add(const Place& place, std::string_view title, std::string_view detail_html = "",
           std::string_view figures_html = "") {
    ++count_;
    html_ += fmt::format(
        "<li><b>{}</b><p>{} frame {}{}</p>{}{}\n", escaped(title), time_button(place), place.frame,
        item_html(place), figures_html,
        detail_html.empty() ? "" : fmt::format("<p class=\"note\">{}</p>", detail_html));
  }

  std::string figures(const std::optional<Place>& before, const Place& peak,
                      std::string_view peak_caption) {
    const std::string first = figure(pictures_, before, "Before");
    const std::string second = figure(pictures_, peak, peak_caption);
    if (second.empty() || (before && first.empty())) ++lacking_pictures_;
    return figure_pair(first, second);
  }

  // `total` counts those that were not kept too.
  [[nodiscard]] std::string group(std::string_view id, std::string_view heading,
                                  std::string_view summary, uint64_t total,
                                  std::string_view ranking) const {
    constexpr size_t kCardsInARow = 3;
    if (summary.empty()) return "";
    return fmt::format(
        "<div id=\"{}\" style=\"--cards:{}\"><h3>{}: <span>{}</span></h3>{}{}"
        "<ol data-first=\"{}\">\n{}</ol></div>\n",
        id, std::clamp<size_t>(count_, 1, kCardsInARow), heading, escaped(summary),
        left_out_note(count_, total, ranking), pictures_.lacking_note(lacking_pictures_, count_),
        2 * kCardsInARow, html_);
  }

 private:
  [[nodiscard]] std::string item_html(const Place& place) const {
    if (findings_.item_count > findings_.items.size()) return "";
    const auto next = std::ranges::upper_bound(findings_.items, place.frame, {}, &Item::frame);
    if (next == findings_.items.begin()) return "";
    return fmt::format(", in {}", escaped(item_name(*std::prev(next), findings_)));
  }

  const Findings& findings_;
  const PictureSet& pictures_;
  std::string html_;
  size_t count_ = 0;
  size_t lacking_pictures_ = 0;
};

std::string breaches_group(const Findings& findings, const PictureSet& pictures) {
  CardList cards(findings, pictures);
  for (const Breach& breach : findings.worst_breaches) {
    cards.add(breach, breach_text(breach),
              fmt::format("It is worst at {}.", time_button(breach.worst_place)),
              cards.figures(place_before(breach, findings), breach.worst_place, "Worst"));
  }
  return cards.group("breaches", "Limits", breaches_count_text(findings), findings.summary.breaches,
                     "worst");
}

std::string jumps_group(const Findings& findings, const PictureSet& pictures) {
  CardList cards(findings, pictures);
  for (const Jump& jump : findings.largest_jumps) {
    if (!is_step_or_ramp(jump.kind)) continue;
    const std::string detail = fmt::format(
        "It peaks at {} with {}, against a TIL of {}. ILR reaches {}, and it lasts {}.",
        jump.peak.frame == jump.frame ? place_text(jump.peak) : time_button(jump.peak),
        nits_text(std::exp2(jump.peak_il)), nits_text(std::exp2(jump.peak_il - jump.peak_stops)),
        fixed_text(jump.peak_ilr, 2), duration_text(jump.duration_s));
    cards.add(jump, jump_text(jump), detail,
              cards.figures(place_before(jump, findings), jump.peak, "Peak"));
  }
  return cards.group("jumps", "Jumps", jumps_count_text(findings.summary),
                     steps_and_ramps(findings.summary), "largest steps and ramps");
}

std::string black_jumps_group(const Findings& findings, const PictureSet& pictures) {
  std::vector<const Jump*> jumps;
  for (const Jump& jump : findings.largest_jumps) {
    if (!is_step_or_ramp(jump.kind)) jumps.push_back(&jump);
  }
  std::ranges::sort(jumps, {}, &Jump::frame);
  CardList cards(findings, pictures);
  for (const Jump* jump : jumps) cards.add(*jump, jump_text(*jump));
  const uint64_t total = findings.summary.jumps - steps_and_ramps(findings.summary);
  return cards.group("black-jumps", "Dips and openings",
                     total > 0 ? count_text(total, "jump", "jumps") : "", total, "largest");
}

std::string gaps_group(const Findings& findings, const PictureSet& pictures) {
  CardList cards(findings, pictures);
  for (const Gap& gap : findings.longest_gaps) cards.add(gap, gap_text(gap));
  return cards.group("gaps", "Missing video", gaps_count_text(findings.summary),
                     findings.summary.gaps, "longest");
}

}  // namespace

std::string findings_section(const Findings& findings, const PictureSet& pictures) {
  if (findings.summary.frames == 0) return "";
  return fmt::format(
      "<section id=\"findings\"><h2>Findings</h2><div class=\"groups\">\n{}{}{}{}</div></section>",
      breaches_group(findings, pictures), jumps_group(findings, pictures),
      gaps_group(findings, pictures), black_jumps_group(findings, pictures));
}

}  // namespace hdrb::page
