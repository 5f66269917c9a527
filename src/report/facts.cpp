#include "report/facts.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/number_text.h"
#include "base/text.h"
#include "programme/breaches.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

uint64_t count_of(const Summary& summary, JumpKind kind) {
  return summary.jumps_by_kind[static_cast<size_t>(kind)];
}

std::string at_text(const std::string& value, const Extreme& extreme) {
  return fmt::format("{} at {}", value,
                     place_text({.position_s = extreme.position_s,
                                 .timecode = extreme.timecode,
                                 .utc_ns = extreme.utc_ns}));
}

std::string content_light_text(const Extreme& measured, std::optional<double> robust_nits,
                               std::optional<double> declared_nits) {
  std::string text = at_text(nits_text(measured.value), measured);
  if (robust_nits && *robust_nits < 0.99 * measured.value)
    text += fmt::format("; {} without outliers", nits_text(*robust_nits));
  if (declared_nits) text += fmt::format("; declared {}", nits_text(*declared_nits));
  return text;
}

void add_level_facts(const Summary& summary, std::vector<Fact>& facts) {
  if (!summary.il || !summary.il_min || !summary.il_max || !summary.il_p10 || !summary.il_p90)
    return;
  facts.push_back({"Programme level", level_text(*summary.il)});
  if (level_text(summary.il_min->value) == level_text(summary.il_max->value)) return;
  if (*summary.il_p90 - *summary.il_p10 >= 0.05) {
    facts.push_back({"Range", fmt::format("{} stops: between {} and {} for 80% of the time",
                                          fixed_text(*summary.il_p90 - *summary.il_p10, 1),
                                          nits_text(std::exp2(*summary.il_p10)),
                                          nits_text(std::exp2(*summary.il_p90)))});
  }
  facts.push_back({"Darkest frame", at_text(level_text(summary.il_min->value), *summary.il_min)});
  facts.push_back({"Brightest frame", at_text(level_text(summary.il_max->value), *summary.il_max)});
}

void add_content_light_facts(const Summary& summary, std::vector<Fact>& facts) {
  const DeclaredLight& declared = summary.declared;
  if (summary.max_cll) {
    facts.push_back({"MaxCLL", content_light_text(*summary.max_cll, summary.max_cll_robust_nits,
                                                  declared.max_cll_nits)});
  }
  if (!summary.max_fall) return;
  facts.push_back({"MaxFALL", content_light_text(*summary.max_fall, summary.max_fall_robust_nits,
                                                 declared.max_fall_nits)});
  if (summary.max_fall_active_nits &&
      *summary.max_fall_active_nits > 1.001 * summary.max_fall->value &&
      nits_text(*summary.max_fall_active_nits) != nits_text(summary.max_fall->value))
    facts.push_back({"Without bars", fmt::format("MaxFALL is {}; most frames are {}×{}",
                                                 nits_text(*summary.max_fall_active_nits),
                                                 summary.active_width_px.value_or(0),
                                                 summary.active_height_px.value_or(0))});
  if (declared.mastering_peak_nits) {
    facts.push_back(
        {"Mastering peak", fmt::format("declared {}", nits_text(*declared.mastering_peak_nits))});
  }
}

std::string area_text(const Extreme& percent) {
  if (percent.value == 0.0) return "none";
  return at_text(fmt::format("up to {}% of the screen", rounded_text(percent.value, 3)), percent);
}

void add_area_facts(const Findings& findings, std::vector<Fact>& facts) {
  const Summary& summary = findings.summary;
  if (const std::optional<Extreme>& area = summary.maximum_of("out-of-range-area"))
    facts.push_back({"Out of range", area_text(*area)});
  if (const std::optional<Extreme>& area = summary.maximum_of("outside-p3-area"))
    facts.push_back({"Outside P3", area_text(*area)});
  if (const std::optional<Extreme>& bits = summary.maximum_of("used-bits"))
    facts.push_back({"Bits in use", rounded_text(bits->value, 2)});
  const std::optional<Extreme>& flashes = summary.maximum_of("flash-area");
  const std::optional<Extreme>& red_flashes = summary.maximum_of("red-flash-area");
  if (!flashes || !red_flashes) return;
  const auto found = [](const Extreme& area) {
    return area.value > 0.0 ? area_text(area) : "none found";
  };
  facts.push_back(
      {"Flashing",
       fmt::format("{}; of red, {}. This is a pre-check, with choices of its own. It does not test "
                   "regular patterns{} or long flashing at a lower rate. Broadcasters require an "
                   "approved test.",
                   found(*flashes), found(*red_flashes),
                   findings.is_playlist ? ", flashing across a junction," : "")});
}

// MaxCLL and MaxFALL as options for an encoder. They apply only to PQ, and to a whole programme.
void add_encoder_facts(const Findings& findings, std::vector<Fact>& facts) {
  const auto is_pq = [](const Conditions& any) { return any.signal.transfer == Transfer::pq; };
  if (!findings.summary.content_light_level || !std::ranges::all_of(findings.signals, is_pq) ||
      findings.part.count > 1 || findings.is_excerpt || findings.is_playlist)
    return;
  const std::string& level = *findings.summary.content_light_level;
  // Without "(string)" GStreamer reads the value as a flag set, and ignores it.
  facts.push_back(
      {"For GStreamer",
       fmt::format("capssetter caps=\"video/x-raw,content-light-level=(string){}\"", level)});
  facts.push_back({"For x265", fmt::format("--max-cll {}", joined(split(level, ':'), ","))});
}

}  // namespace

uint64_t steps_and_ramps(const Summary& summary) {
  return count_of(summary, JumpKind::step) + count_of(summary, JumpKind::ramp);
}

std::string jumps_count_text(const Summary& summary) {
  const auto counted = [&](std::vector<std::string>& parts, JumpKind kind, const char* one,
                           const char* several) {
    if (count_of(summary, kind) > 0)
      parts.push_back(count_text(count_of(summary, kind), one, several));
  };
  std::vector<std::string> steps_or_ramps;
  counted(steps_or_ramps, JumpKind::step, "step", "steps");
  counted(steps_or_ramps, JumpKind::ramp, "ramp", "ramps");
  std::vector<std::string> editing;
  counted(editing, JumpKind::dip, "passing dip", "passing dips");
  counted(editing, JumpKind::black, "dip to black", "dips to black");
  counted(editing, JumpKind::opening, "opening from black", "openings from black");
  if (editing.empty()) return steps_or_ramps.empty() ? "none" : joined(steps_or_ramps, " and ");
  return fmt::format("{}; also {}",
                     steps_or_ramps.empty() ? "no steps or ramps" : joined(steps_or_ramps, " and "),
                     listed_text(editing));
}

std::string breaches_count_text(const Findings& findings) {
  const uint64_t count = findings.summary.breaches;
  for (const Conditions& conditions : findings.signals) {
    if (conditions.programme.limits.empty()) continue;
    const bool is_in_doubt = std::ranges::any_of(findings.warnings, [](const Warning& warning) {
      return warning.message.starts_with(kUncheckedLimit);
    });
    // "1 breach of jump=4, il=8" would seem to say that the first limit was the one breached.
    return fmt::format("{}{} of {}{}", is_in_doubt ? "NOT FULLY CHECKED (see the warning); " : "",
                       count == 0 ? "no breach" : count_text(count, "breach", "breaches"),
                       conditions.programme.limits.size() > 1 ? "these: " : "",
                       joined(split(limits_text(conditions.programme.limits), ','), ", "));
  }
  return count == 0 ? "" : count_text(count, "breach", "breaches");
}

std::string gaps_count_text(const Summary& summary) {
  std::vector<std::string> parts;
  if (summary.gaps > 0) {
    parts.push_back(fmt::format("{}, {} in all", count_text(summary.gaps, "gap", "gaps"),
                                duration_text(to_seconds(summary.gap_duration_ns))));
  }
  if (summary.missing_frames > 0)
    parts.push_back(count_text(summary.missing_frames, "missing frame", "missing frames"));
  if (summary.corrupt_frames > 0)
    parts.push_back(count_text(summary.corrupt_frames, "damaged frame", "damaged frames"));
  return joined(parts, "; ");
}

std::vector<Fact> summary_facts(const Findings& findings) {
  const Summary& summary = findings.summary;
  std::vector<Fact> facts;
  for (const Conditions& conditions : findings.signals) {
    const std::string text = signal_text(conditions);
    if (std::ranges::count(facts, text, &Fact::text) == 0) facts.push_back({"Signal", text});
  }
  const Place* first = findings.timeline.first_place();
  if (first != nullptr &&
      (first->utc_ns != kNoTime || !first->timecode.empty() || findings.is_excerpt)) {
    facts.push_back({"First frame", place_text(*first)});
    facts.push_back({"Last frame", place_text(findings.timeline.last_place())});
  }
  facts.push_back(
      {"Length",
       fmt::format("{}, {}{}", clock_text(summary.duration_ns),
                   count_text(summary.frames, "frame", "frames"),
                   summary.shots > 1U ? fmt::format(" in {} shots", *summary.shots) : "")});
  add_level_facts(summary, facts);
  add_content_light_facts(summary, facts);
  add_area_facts(findings, facts);
  add_encoder_facts(findings, facts);
  return facts;
}

}  // namespace hdrb
