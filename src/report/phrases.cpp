#include "report/phrases.h"

#include <fmt/format.h>

#include <cmath>

#include "base/number_text.h"
#include "base/text.h"
#include "programme/figures.h"
#include "record/json.h"

namespace hdrb {

std::string printable(std::string_view text) {
  const std::string valid = valid_utf8(text);
  std::string shown;
  for (size_t i = 0; i < valid.size(); ++i) {
    // U+0080 to U+009F are controls too.
    const bool high_control = valid[i] == '\xC2' && static_cast<uint8_t>(valid[i + 1]) < 0xA0;
    const auto byte = static_cast<uint8_t>(valid[high_control ? ++i : i]);
    if (high_control || byte < 0x20 || byte == 0x7F) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += valid[i];
    }
  }
  return shown;
}

std::string title_text(const Findings& findings) {
  std::string title = findings.source.empty() ? "Unnamed source" : printable(findings.source);
  if (findings.part.count > 1)
    title += fmt::format(", {} (TIL does not include the earlier parts)", part_text(findings.part));
  if (findings.is_excerpt) title += " (excerpt)";
  if (findings.incomplete) title += " (partial)";
  return title;
}

std::string part_text(Part part) { return fmt::format("part {}/{}", part.index, part.count); }

std::string warning_text(const Warning& warning) {
  std::vector<std::string> options = warning.properties;
  std::erase(options, "location");
  if (options.empty()) return printable(warning.message);
  return printable(fmt::format("{} [--{}]", warning.message, joined(options, ", --")));
}

std::string signal_text(const Conditions& conditions) {
  const Signal& signal = conditions.signal;
  const std::string transfer =
      signal.transfer == Transfer::pq ? "PQ"
      : signal.transfer == Transfer::hlg
          ? fmt::format("HLG at {}", nits_text(signal.display.hlg_peak_nits))
          : fmt::format("SDR ({})", name_of(signal.transfer));
  const std::string remark =
      conditions.row_step > 1 ? fmt::format("; estimated from one row in {}", conditions.row_step)
      : conditions.follows_bt2163() ? ""
                                    : "; not by BT.2163";
  return fmt::format("{}, {}×{}, primaries {}, matrix {}, {} range{}", transfer,
                     conditions.width_px, conditions.height_px, name_of(signal.primaries),
                     name_of(signal.matrix), name_of(signal.range), remark);
}

std::string count_text(uint64_t count, std::string_view one, std::string_view several) {
  return fmt::format("{} {}", count, count == 1 ? one : several);
}

std::string listed_text(std::vector<std::string> things) {
  if (things.size() < 2) return joined(things, "");
  const std::string last = std::move(things.back());
  things.pop_back();
  return fmt::format("{} and {}", joined(things, ", "), last);
}

std::string nits_text(double nits) { return fmt::format("{} cd/m²", rounded_text(nits, 3)); }

std::string level_text(double il) {
  return fmt::format("IL {} ({})", fixed_text(il, 2), nits_text(std::exp2(il)));
}

std::string stops_text(double stops) {
  return fmt::format("{}{}", stops > 0 ? "+" : "", fixed_text(stops, 1));
}

std::string time_text(double time_s) { return clock_text(to_ns(time_s)); }

std::string short_time_text(uint64_t utc_ns, double position_s) {
  return utc_ns != kNoTime ? split(utc_text(utc_ns), ' ').back() : time_text(position_s);
}

std::string duration_text(double duration_s) {
  return duration_s < 60.0 ? fmt::format("{} s", rounded_text(duration_s, 3))
                           : time_text(duration_s);
}

std::string place_text(const Place& place) {
  std::string time = place.utc_ns != kNoTime ? fmt::format("{} UTC", utc_text(place.utc_ns))
                                             : time_text(place.position_s);
  return place.timecode.empty() ? time : fmt::format("{} ({})", time, place.timecode);
}

std::string jump_text(const Jump& jump) {
  const std::string kind = jump.kind == JumpKind::black ? "darker, to black"
                           : jump.kind == JumpKind::dip ? "darker, a passing dip"
                           : jump.kind == JumpKind::opening
                               ? "brighter, opening from black"
                               : fmt::format("{} {}", name_of(jump.direction), name_of(jump.kind));
  return fmt::format("{} stops, {}", stops_text(jump.peak_stops), kind);
}

std::string breach_text(const Breach& breach) {
  // With enough digits to tell the worst value from the limit.
  const bool is_flashing = is_flash_area(breach.field) && breach.worst > breach.limit;
  int digits = is_flashing ? 2 : 3;
  while (digits < 9 && rounded_text(breach.worst, digits) == rounded_text(breach.limit, digits))
    ++digits;
  const std::string worst = rounded_text(breach.worst, digits);
  const std::string limit = rounded_text(breach.limit, 9);
  if (breach.field == kJumpLimit) return fmt::format("jump of {} stops, over {}", worst, limit);
  if (is_flashing) {
    return fmt::format("{}flashing over {}% of the screen for {}",
                       breach.field == kRedFlashArea ? "red " : "", worst,
                       duration_text(breach.duration_s));
  }
  return fmt::format("{} {}, {} {} for {}", breach.field, worst,
                     breach.worst > breach.limit ? "over" : "under", limit,
                     duration_text(breach.duration_s));
}

std::string gap_text(const Gap& gap) {
  return fmt::format("video returns after {}", duration_text(to_seconds(gap.duration_ns)));
}

}  // namespace hdrb
