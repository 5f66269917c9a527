// Fills the page's template. docs/page.md describes the result.

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "page_parts.h"
#include "report/facts.h"
#include "report/outputs/output_file.h"
#include "report/outputs/outputs.h"
#include "report/outputs/page/chart_data.h"
#include "report/outputs/page/markup.h"
#include "report/outputs/page/picture_places.h"
#include "report/outputs/page/sections.h"
#include "report/phrases.h"

namespace hdrb {
namespace page {
namespace {

using Slots = std::map<std::string_view, std::string>;

std::string warnings_section(const Findings& findings) {
  if (findings.warnings.empty()) return "";
  std::string items;
  for (const Warning& warning : findings.warnings)
    items += fmt::format("<li>{}</li>\n", escaped(warning_text(warning)));
  return fmt::format(R"(<section id="warnings"><h2>Warnings</h2><ul>{}</ul></section>)", items);
}

std::string facts_html(const Findings& findings) {
  std::string html;
  for (const Fact& fact : summary_facts(findings))
    html += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escaped(fact.label), escaped(fact.text));
  return html;
}

void fill_slots_with_pictures(const Findings& findings, const PictureSet& pictures, Slots& slots) {
  slots["checks"] = checks_section(findings, pictures);
  slots["findings"] = findings_section(findings, pictures);
  slots["junctions"] = junctions_section(findings, pictures);
  slots["shots"] = shots_section(findings, findings.is_playlist ? PictureSet() : pictures);
  // A live channel never has pictures, and a playlist need not, so there is nothing to explain.
  const bool is_live = findings.timeline.last_place().utc_ns != kNoTime;
  const bool has_gains = std::ranges::any_of(findings.items, &Item::gain_stops);
  slots["pictures-note"] =
      is_live || (findings.is_playlist && pictures.empty()) ? "" : pictures.origin_note();
  if (has_gains && !pictures.empty())
    slots["pictures-note"] +=
        note("The pictures are of the items as they are, without their gains.");
  std::string strip;
  for (const Place& place : strip_places(findings)) strip += pictures.image(place);
  slots["strip"] = std::move(strip);
}

// The bytes that the rest of the page leaves for pictures.
size_t room_for_pictures(const Slots& slots) {
  constexpr size_t kMaxPageBytes = 9'900'000;  // 10 MB, less the notes about the pictures
  size_t bytes = kPageTemplate.size();
  for (const auto& [name, html] : slots) bytes += html.size();
  return kMaxPageBytes - std::min(bytes, kMaxPageBytes);
}

class HtmlOutput : public Output {
 public:
  explicit HtmlOutput(const OutputRequest& request)
      : file_(request.path), fetch_pictures_(request.fetch_pictures) {}

  void finish(const Findings& findings) override {
    Slots slots{{"title", escaped(title_text(findings))}, {"warnings", warnings_section(findings)},
                {"items", items_section(findings)},       {"facts", facts_html(findings)},
                {"style", std::string(kPageStyle)},       {"script", std::string(kPageScript)}};
    slots["data"] = chart_data(findings);
    fill_slots_with_pictures(findings, {}, slots);
    if (fetch_pictures_) {
      const PictureSet pictures(picture_places(findings), fetch_pictures_,
                                room_for_pictures(slots));
      fill_slots_with_pictures(findings, pictures, slots);
    }
    write(slots);
  }

 private:
  // One pass over the template, so that a slot's name in a user's text stays text.
  void write(const Slots& slots) {
    std::string_view rest = kPageTemplate;
    for (size_t open = rest.find("{{"); open != std::string_view::npos; open = rest.find("{{")) {
      const size_t close = rest.find("}}", open);
      file_.write(rest.substr(0, open));
      file_.write(slots.at(rest.substr(open + 2, close - open - 2)));
      rest.remove_prefix(close + 2);
    }
    file_.write(rest);
    file_.commit();
  }

  OutputFile file_;
  FetchPictures fetch_pictures_;
};

}  // namespace
}  // namespace page

std::unique_ptr<Output> html_output(const OutputRequest& request) {
  return std::make_unique<page::HtmlOutput>(request);
}

}  // namespace hdrb
