#include <algorithm>
#include <cmath>
#include <map>

#include "base/number_text.h"
#include "page_parts.h"
#include "record/json.h"
#include "report/facts.h"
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
  std::ranges::sort(jumps, {}, &Jump::position_s);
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
    html += "<tr data-time=\"" + fixed_text(jump.position_s, 3) + "\" class=\"" +
            name_of(jump.direction) + "\">" +
            element("td", element("button", time_text(jump.position_s))) +
            element("td", std::to_string(jump.frame)) +
            element("td", brighter ? "▲ brighter" : "▼ darker") +
            element("td", stops_text(jump.peak_stops)) +
            element("td", nits_text(std::exp2(jump.peak_il))) +
            element("td", fixed_text(jump.peak_ilr, 2)) + "</tr>\n";
  }
  return html + "</table></div>";
}

// In thousandths, each as the difference from the one before, which keeps the page small.
template <class Member>
List series(const Timeline& timeline, Member Stretch::*member, double scale = 1000.0) {
  double before = 0.0;
  return list_of(timeline.stretches(), [&](const Stretch& stretch) {
    const double now = std::round(static_cast<double>(stretch.*member) * scale);
    return static_cast<int>(now - std::exchange(before, now));
  });
}

// Numbers only, so that nothing in it can end its script element.
std::string data_json(const Findings& findings) {
  const Timeline& timeline = findings.timeline;
  const JumpThresholds thresholds =
      findings.signals.empty() ? JumpThresholds{} : findings.signals[0].programme.thresholds;
  const auto level_pair = [](const std::pair<const int, double>& level) {
    return list_of(
        std::array{static_cast<double>(level.first) / Timeline::kLevelsPerStop, level.second},
        std::identity());
  };
  return json_text(Fields{{"start", series(timeline, &Stretch::start_s)},
                          {"firstFrame", series(timeline, &Stretch::first_frame, 1.0)},
                          {"frames", series(timeline, &Stretch::frames, 1.0)},
                          {"ilMin", series(timeline, &Stretch::il_min)},
                          {"ilMax", series(timeline, &Stretch::il_max)},
                          {"til", series(timeline, &Stretch::last_til)},
                          {"ilrMin", series(timeline, &Stretch::ilr_min)},
                          {"ilrMax", series(timeline, &Stretch::ilr_max)},
                          {"end", timeline.end_s()},
                          {"ilrHigh", thresholds.ilr_high},
                          {"ilrLow", thresholds.ilr_low},
                          {"levelStep", 1.0 / Timeline::kLevelsPerStop},
                          {"levels", list_of(timeline.seconds_at_level(), level_pair)}});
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

std::unique_ptr<Output> html_output(const OutputRequest& request) {
  return std::make_unique<HtmlOutput>(request.path);
}

}  // namespace hdrb
