#include <algorithm>
#include <cmath>
#include <map>

#include "base/number_text.h"
#include "page_parts.h"
#include "record/json_text.h"
#include "report/outputs/output_file.h"
#include "report/outputs/outputs.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    switch (character) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += character;
    }
  }
  return escaped;
}

std::string element(const std::string& tag, const std::string& html) {
  return "<" + tag + ">" + html + "</" + tag + ">";
}

std::string warnings_html(const Findings& findings) {
  std::string items;
  for (const Warning& warning : findings.warnings)
    items += element("li", html_text(warning_text(warning)));
  return items.empty()
             ? ""
             : R"(<section id="warnings"><h2>Warnings</h2>)" + element("ul", items) + "</section>";
}

std::string facts_html(const Findings& findings) {
  std::string html;
  for (const Fact& fact : summary_facts(findings))
    html += element("dt", html_text(fact.label)) + element("dd", html_text(fact.text)) + "\n";
  return html;
}

std::string jumps_html(const Findings& findings) {
  std::vector<Jump> jumps = findings.largest_jumps;
  if (jumps.empty()) return "<p>There are none.</p>";
  std::ranges::sort(jumps, {}, &Jump::time_s);
  std::string html;
  if (jumps.size() < findings.summary.jumps) {
    html = element("p", "These are the " + std::to_string(jumps.size()) + " largest of " +
                            std::to_string(findings.summary.jumps) +
                            ". The JSON output has them all.");
  }
  html +=
      R"(<div class="scroll"><table><thead><tr><th>Time<th>Frame<th>Direction<th>Stops<th>Picture<th>ILR<tbody>)";
  for (const Jump& jump : jumps) {
    const bool brighter = jump.direction == JumpDirection::brighter;
    html += "<tr data-time=\"" + fixed_text(jump.time_s, 3) + "\" class=\"" +
            name_of(jump.direction) + "\">" +
            element("td", element("button", time_text(jump.time_s))) +
            element("td", std::to_string(jump.frame)) +
            element("td", brighter ? "▲ brighter" : "▼ darker") +
            element("td", stops_text(jump.stops)) + element("td", nits_text(std::exp2(jump.il))) +
            element("td", fixed_text(jump.ilr, 2)) + "</tr>\n";
  }
  return html + "</table></div>";
}

// In thousandths, each as the difference from the one before, which keeps the page small.
template <class Member>
std::string series_json(const Timeline& timeline, Member Stretch::*member, double scale = 1000.0) {
  double before = 0.0;
  return json_array(timeline.stretches(), [&](const Stretch& stretch) {
    const double now = std::round(static_cast<double>(stretch.*member) * scale);
    return fixed_text(now - std::exchange(before, now), 0);
  });
}

// Numbers only, so that nothing in it can end its script element.
std::string data_json(const Findings& findings) {
  const Timeline& timeline = findings.timeline;
  const JumpThresholds thresholds =
      findings.signals.empty() ? JumpThresholds{} : findings.signals[0].thresholds;
  const auto level_json = [](const std::pair<const int, double>& level) {
    return "[" + json_value(static_cast<double>(level.first) / Timeline::kLevelsPerStop) + "," +
           json_value(level.second) + "]";
  };
  return R"({"start":)" + series_json(timeline, &Stretch::start_s) + R"(,"firstFrame":)" +
         series_json(timeline, &Stretch::first_frame, 1.0) + R"(,"frames":)" +
         series_json(timeline, &Stretch::frames, 1.0) + R"(,"ilMin":)" +
         series_json(timeline, &Stretch::il_min) + R"(,"ilMax":)" +
         series_json(timeline, &Stretch::il_max) + R"(,"til":)" +
         series_json(timeline, &Stretch::last_til) + R"(,"ilrMin":)" +
         series_json(timeline, &Stretch::ilr_min) + R"(,"ilrMax":)" +
         series_json(timeline, &Stretch::ilr_max) + R"(,"end":)" + json_value(timeline.end_s()) +
         R"(,"ilrHigh":)" + json_value(thresholds.ilr_high) + R"(,"ilrLow":)" +
         json_value(thresholds.ilr_low) + R"(,"levelStep":)" +
         json_value(1.0 / Timeline::kLevelsPerStop) + R"(,"levels":)" +
         json_array(timeline.seconds_at_level(), level_json) + "}";
}

class HtmlOutput : public Output {
 public:
  explicit HtmlOutput(const std::string& path) : file_(path) {}

  void finish(const Findings& findings) override {
    const std::map<std::string_view, std::string> slots{{"title", html_text(title_text(findings))},
                                                        {"warnings", warnings_html(findings)},
                                                        {"facts", facts_html(findings)},
                                                        {"jumps", jumps_html(findings)},
                                                        {"data", data_json(findings)},
                                                        {"style", std::string(kPageStyle)},
                                                        {"script", std::string(kPageScript)}};
    // One pass over the template, so that a slot's name in a user's text stays text.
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

 private:
  OutputFile file_;
};

}  // namespace

std::unique_ptr<Output> html_output(const std::string& path) {
  return std::make_unique<HtmlOutput>(path);
}

}  // namespace hdrb
