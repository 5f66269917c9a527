#include "report/phrases.h"

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "record/json_text.h"

namespace hdrb {
namespace {

std::string level_text(double il) {
  return "IL " + fixed_text(il, 2) + " (" + nits_text(std::exp2(il)) + ")";
}

std::string at_time(const Extreme& extreme) { return " at " + clock_text(extreme.time_ns); }

std::string size_text(int width_px, int height_px) {
  return std::to_string(width_px) + "×" + std::to_string(height_px);
}

std::string signal_text(const Conditions& conditions) {
  const Signal& signal = conditions.signal;
  std::string text = signal.transfer == Transfer::pq ? "PQ"
                     : signal.transfer == Transfer::hlg
                         ? "HLG at " + nits_text(signal.display.hlg_peak_nits)
                         : "SDR (" + std::string(name_of(signal.transfer)) + ")";
  text += ", " + size_text(conditions.width_px, conditions.height_px) + ", primaries " +
          name_of(signal.primaries) + ", matrix " + name_of(signal.matrix) + ", " +
          name_of(signal.range) + " range";
  return conditions.follows_bt2163() ? text : text + "; not by BT.2163";
}

std::string content_light_text(const Extreme& measured, std::optional<double> robust_nits,
                               std::optional<double> declared_nits) {
  std::string text = nits_text(measured.value) + at_time(measured);
  if (robust_nits) text += "; " + nits_text(*robust_nits) + " without outliers";
  return text + (declared_nits ? "; declared " + nits_text(*declared_nits) : "; none declared");
}

void add_level_facts(const Summary& summary, std::vector<Fact>& facts) {
  if (summary.il) facts.push_back({"Programme level", level_text(*summary.il)});
  if (summary.il_p10 && summary.il_p90) {
    facts.push_back({"Range", fixed_text(*summary.il_p90 - *summary.il_p10, 1) +
                                  " stops: 80% of the time lies between " +
                                  level_text(*summary.il_p10) + " and " +
                                  level_text(*summary.il_p90)});
  }
  if (summary.il_min)
    facts.push_back(
        {"Darkest frame", level_text(summary.il_min->value) + at_time(*summary.il_min)});
  if (summary.il_max)
    facts.push_back(
        {"Brightest frame", level_text(summary.il_max->value) + at_time(*summary.il_max)});
}

void add_content_light_facts(const Findings& findings, std::vector<Fact>& facts) {
  const Summary& summary = findings.summary;
  const DeclaredLight& declared = summary.declared;
  if (!summary.max_cll || !summary.max_fall) return;
  facts.push_back({"MaxCLL", content_light_text(*summary.max_cll, summary.max_cll_robust_nits,
                                                declared.max_cll_nits)});
  facts.push_back({"MaxFALL", content_light_text(*summary.max_fall, summary.max_fall_robust_nits,
                                                 declared.max_fall_nits)});
  if (summary.max_fall_active_nits && summary.active_width_px && summary.active_height_px &&
      *summary.max_fall_active_nits > summary.max_fall->value) {
    facts.push_back(
        {"Without bars", size_text(*summary.active_width_px, *summary.active_height_px) +
                             ", where MaxFALL is " + nits_text(*summary.max_fall_active_nits)});
  }
  if (declared.mastering_peak_nits)
    facts.push_back({"Mastering peak", "declared " + nits_text(*declared.mastering_peak_nits)});
  if (summary.content_light_level)
    facts.push_back({"For an encoder", "content-light-level=" + *summary.content_light_level});
}

}  // namespace

std::string printable(std::string_view text) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  const std::string valid = valid_utf8(text);
  std::string shown;
  for (size_t i = 0; i < valid.size(); ++i) {
    // U+0080 to U+009F are controls too.
    const bool high_control = valid[i] == '\xC2' && static_cast<uint8_t>(valid[i + 1]) < 0xA0;
    const auto byte = static_cast<uint8_t>(valid[high_control ? ++i : i]);
    if (high_control || byte < 0x20 || byte == 0x7F) {
      shown += {'\\', 'x', kHexDigits[byte >> 4], kHexDigits[byte & 15]};
    } else {
      shown += valid[i];
    }
  }
  return shown;
}

std::vector<Fact> summary_facts(const Findings& findings) {
  const Summary& summary = findings.summary;
  std::vector<Fact> facts;
  for (const Conditions& conditions : findings.signals) {
    const std::string text = signal_text(conditions);
    if (std::ranges::count(facts, text, &Fact::text) == 0) facts.push_back({"Signal", text});
  }
  facts.push_back({"Length", clock_text(summary.duration_ns) + ", " +
                                 std::to_string(summary.frames) +
                                 (summary.frames == 1 ? " frame" : " frames")});
  add_level_facts(summary, facts);
  add_content_light_facts(findings, facts);
  facts.push_back({"Jumps", std::to_string(summary.jumps)});
  return facts;
}

std::string title_text(const Findings& findings) {
  std::string title = findings.source.empty() ? "Unnamed source" : printable(findings.source);
  if (findings.part.count > 1) {
    title += ", part " + std::to_string(findings.part.index) + "/" +
             std::to_string(findings.part.count) + " (TIL starts afresh in it)";
  }
  return findings.incomplete ? title + " (partial)" : title;
}

std::string warning_text(const Warning& warning) {
  std::string options;
  for (const std::string& name : warning.properties) {
    if (name != "location") options += (options.empty() ? "--" : ", --") + name;
  }
  return printable(options.empty() ? warning.message : warning.message + " [scan " + options + "]");
}

std::string nits_text(double nits) { return rounded_text(nits, 3) + " cd/m²"; }

std::string time_text(double time_s) {
  constexpr double kLongestS = 1.8e10;  // just inside 64 bits of nanoseconds
  return clock_text(static_cast<uint64_t>(std::round(std::min(time_s, kLongestS) * kNsPerSecond)));
}

std::string stops_text(double stops) { return (stops > 0 ? "+" : "") + fixed_text(stops, 1); }

}  // namespace hdrb
