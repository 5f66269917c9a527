#include "spec/format_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "base/text.h"
#include "programme/figures.h"

namespace hdrb {
namespace {

constexpr const char* kOlderLog = "the log is from a release that did not keep this";

template <class Tag>
std::string value_words(Tag tag) {
  return name_of(tag);
}
std::string value_words(int bits) { return std::to_string(bits); }
std::string value_words(double hz) { return rounded_text(hz, 5); }
std::string value_words(FrameSize size) {
  return fmt::format("{}x{}", size.width_px, size.height_px);
}

template <class Value>
bool is_same_value(Value a, Value b) {
  return a == b;
}
// 23.98 is a name for 24000/1001.
bool is_same_value(double a_hz, double b_hz) { return std::abs(a_hz - b_hz) < 0.005; }

// Adds nothing where any value will do. Without a value, the check has the result `if_absent`.
template <class Value>
void check_among(std::vector<SpecCheck>& checks, const char* name,
                 const std::vector<Value>& allowed, const std::optional<Value>& value,
                 CheckResult if_absent = CheckResult::fail, const char* why = "not stated") {
  if (allowed.empty()) return;
  std::vector<std::string> words;
  words.reserve(allowed.size());
  for (const Value one : allowed) words.push_back(value_words(one));
  const bool is_allowed =
      std::ranges::any_of(allowed, [&](Value one) { return value && is_same_value(one, *value); });
  const CheckResult result = is_allowed ? CheckResult::pass : value ? CheckResult::fail : if_absent;
  checks.push_back({name, joined(words, " or "), result, value ? value_words(*value) : why});
}

SpecCheck check_static_metadata(const DeclaredLight& declared) {
  SpecCheck check{"static-metadata", "a mastering display, MaxCLL, and MaxFALL up to MaxCLL"};
  std::vector<std::string> found;
  for (const auto& [name, nits] : {std::pair{"mastering peak", declared.mastering_peak_nits},
                                   {"MaxCLL", declared.max_cll_nits},
                                   {"MaxFALL", declared.max_fall_nits}}) {
    found.push_back(nits ? fmt::format("{} {}", name, rounded_text(*nits, 5))
                         : fmt::format("no {}", name));
    if (!nits || declared.max_fall_nits > declared.max_cll_nits) check.result = CheckResult::fail;
  }
  check.found = joined(found, ", ");
  return check;
}

SpecCheck check_tags(const std::optional<StatedFormat>& stated) {
  SpecCheck check{"tags", "stated, and in agreement", CheckResult::pass,
                  "stated, and in agreement"};
  if (!stated) {
    check.leave_unchecked(kOlderLog);
    return check;
  }
  std::vector<std::string> missing;
  if (!stated->tags.transfer) missing.emplace_back("transfer");
  if (!stated->tags.primaries) missing.emplace_back("primaries");
  if (!stated->tags.matrix) missing.emplace_back("matrix");
  if (!stated->tags.range) missing.emplace_back("range");
  if (!missing.empty()) check.fail(fmt::format("not stated: {}", joined(missing, ", ")));
  if (stated->tags_agree == false) check.fail("the container and the stream disagree");
  if (!stated->tags_agree)
    check.leave_unchecked("the container's tags were not compared with the stream's");
  return check;
}

std::vector<SpecCheck> check_format(const Specification& spec, const Conditions& conditions) {
  const std::optional<StatedFormat>& stated = conditions.stated;
  const Signal& signal = conditions.signal;
  // An older log has only what was measured.
  const SignalTags tags =
      stated ? stated->tags
             : SignalTags{signal.transfer, signal.matrix, signal.range, signal.primaries};
  const int fields = conditions.field_coded ? 2 : 1;
  const FrameSize size = stated ? FrameSize{stated->width_px, stated->height_px}
                                : FrameSize{conditions.width_px, conditions.height_px * fields};
  const double hz = conditions.caps_rate_hz / fields;

  std::vector<SpecCheck> checks;
  check_among(checks, "transfer", spec.transfers, tags.transfer);
  check_among(checks, "primaries", spec.primaries, tags.primaries);
  check_among(checks, "matrix", spec.matrices, tags.matrix);
  check_among(checks, "range", spec.ranges, tags.range);
  check_among(checks, "bits", spec.bits, stated ? std::optional(stated->bits) : std::nullopt,
              CheckResult::unchecked, kOlderLog);
  check_among(checks, "size", spec.sizes, std::optional(size));
  check_among(checks, "frame-rate", spec.frame_rates_hz,
              hz > 0.0 ? std::optional(hz) : std::nullopt, CheckResult::unchecked,
              "the stream states no fixed rate");
  if (spec.needs_static_metadata) checks.push_back(check_static_metadata(conditions.declared));
  checks.push_back(check_tags(stated));
  return checks;
}

// For a stream that changes as it goes.
void merge_later(SpecCheck& check, const SpecCheck& later, const Place& place) {
  if (later.result == CheckResult::fail) check.fail(later.found, place);
  if (later.result == CheckResult::unchecked) check.leave_unchecked(later.found);
  constexpr std::string_view kChanges = " at first, and then others that will do";
  if (check.result == CheckResult::pass && check.found != later.found &&
      !check.found.ends_with(kChanges))
    check.found += kChanges;
}

}  // namespace

void FormatChecks::feed(const FrameResult& frame, const Conditions& conditions) {
  const std::optional<double> used_bits = figure_value(frame.reading, "used-bits");
  lacks_used_bits_ |= !used_bits;
  used_bits_ = std::max(used_bits_, static_cast<int>(std::clamp(used_bits.value_or(0), 0.0, 16.0)));
  if (conditions.caps_rate_hz > 0.0)
    stated_duration_s_ += static_cast<double>(1 + frame.missing_frames) / conditions.caps_rate_hz;

  if (conditions_ == conditions) return;
  conditions_ = conditions;
  const std::vector<SpecCheck> latest = check_format(spec_, conditions);
  // What is wrong from the first frame on is wrong with the file, and has no place in it.
  if (checks_.empty()) checks_ = latest;
  for (size_t i = 0; i < latest.size(); ++i) merge_later(checks_[i], latest[i], frame.place);
}

void FormatChecks::finish(const Summary& summary, bool is_whole,
                          std::vector<SpecCheck>& checks) const {
  constexpr double kRateTolerance = 0.01;
  for (const SpecCheck& check : checks_) {
    checks.push_back(check);
    const double duration_s = to_seconds(summary.duration_ns);
    if (check.name == "frame-rate" && check.result == CheckResult::pass &&
        conditions_.value().forced_rate_hz == 0.0 &&
        std::abs(stated_duration_s_ - duration_s) > kRateTolerance * duration_s) {
      checks.back().fail(
          fmt::format("{} is stated, but {} pictures come in a second", check.found,
                      rounded_text(static_cast<double>(summary.frames) / duration_s, 4)));
    }
    if (check.name != "bits") continue;
    const int least = std::ranges::min(spec_.bits);
    SpecCheck used{"used-bits", fmt::format("at least {}", least), CheckResult::pass,
                   std::to_string(used_bits_)};
    if (used_bits_ < least && lacks_used_bits_)
      used.leave_unchecked("used-bits was not measured; it needs metrics=signal");
    if (used_bits_ < least && !lacks_used_bits_ && is_whole) used.fail(used.found);
    checks.push_back(used);
  }
}

}  // namespace hdrb
