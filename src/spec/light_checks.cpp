#include "spec/light_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/number_text.h"
#include "base/text.h"
#include "programme/figures.h"
#include "programme/tolerance.h"

namespace hdrb {
namespace {

constexpr double kMasteringMargin = 1.05;

bool is_estimated(const Conditions& conditions) {
  return conditions.row_step > 1 || conditions.method != Method::full;
}

const char* unit_words(const std::string& field) {
  if (field.ends_with("-area")) return "%";
  return field == kJumpLimit ? " stops" : is_linear_light(field) ? " cd/m²" : "";
}

std::string bounds_words(const Limit& limit) {
  const auto number = [&](double bound) {
    return rounded_text(bound, 9) + unit_words(limit.field);
  };
  const std::string high = limit.high ? number(*limit.high) : "what is declared";
  if (!limit.low) return fmt::format("at most {}", high);
  if (!limit.high && !limit.high_is_declared) return fmt::format("at least {}", number(*limit.low));
  return fmt::format("{} to {}", number(*limit.low), high);
}

// With enough digits to tell it from each bound.
std::string figure_words(double value, const Limits& limits) {
  int digits = 4;
  for (const Limit& limit : limits) {
    for (const std::optional<double>& bound : {limit.low, limit.high}) {
      while (bound && digits < 9 && rounded_text(value, digits) == rounded_text(*bound, digits))
        ++digits;
    }
  }
  return rounded_text(value, digits);
}

std::optional<std::string> why_limit_is_unchecked(const Limit& limit, const FrameResult& frame,
                                                  const Conditions& conditions) {
  if (std::ranges::count(conditions.programme.limits, limit) == 0) return "it was not applied";
  if (is_estimated(conditions)) return "the light was only estimated, by row-step or method=luma";
  if (limit.high_is_declared && !upper_bound_of(limit, conditions.declared))
    return "the stream declares no value";
  if (limit.field == kJumpLimit) {
    const bool is_too_low = std::ranges::any_of(frame.warnings, [](const Warning& warning) {
      return warning.message.starts_with(fmt::format("{} {}=", kUncheckedLimit, kJumpLimit));
    });
    if (is_too_low) return "the limit is under the threshold for a jump";
  } else if (is_in_every_frame(limit.field) && !figure_value(frame.reading, limit.field)) {
    return fmt::format("{} was not measured", limit.field);
  }
  return std::nullopt;
}

}  // namespace

LimitChecks::LimitChecks(const Limits& limits) {
  for (const Limit& limit : limits) {
    auto field = std::ranges::find(fields_, limit.field, &Field::name);
    if (field == fields_.end()) field = fields_.insert(field, {limit.field});
    field->limits.push_back(limit);
  }
}

void LimitChecks::feed(const FrameResult& frame, const Conditions& conditions) {
  hold_s_ = std::max(hold_s_, conditions.programme.limit_hold_s);
  for (Field& field : fields_) {
    for (const Limit& limit : field.limits) {
      if (!field.why_unchecked)
        field.why_unchecked = why_limit_is_unchecked(limit, frame, conditions);
    }
    const std::optional<double> value = figure_value(frame.reading, field.name);
    field.highest = std::max(field.highest, value);
    if (value && !frame.is_black) field.lowest = std::min(field.lowest.value_or(*value), *value);
  }
}

void LimitChecks::add(const Event& event) {
  const auto* jump = std::get_if<Jump>(&event);
  const auto* breach = std::get_if<Breach>(&event);
  for (Field& field : fields_) {
    if (jump != nullptr && field.name == kJumpLimit && is_step_or_ramp(jump->kind))
      field.highest = std::max(field.highest.value_or(0.0), std::abs(jump->peak_stops));
    if (breach == nullptr || breach->state != BreachState::end || breach->field != field.name)
      continue;
    ++field.breaches;
    // MaxFALL without bars is higher than any frame's own figure.
    if (breach->worst > breach->limit) field.highest = std::max(field.highest, {breach->worst});
    if (!field.first_breach || breach->frame < field.first_breach->frame)
      field.first_breach = static_cast<const Place&>(*breach);
  }
}

SpecCheck LimitChecks::check_of(const Field& field) const {
  std::vector<std::string> bounds;
  bool has_low = false;
  for (const Limit& limit : field.limits) {
    bounds.push_back(bounds_words(limit));
    has_low |= limit.low.has_value();
  }
  SpecCheck check{field.name, joined(bounds, " and ")};
  const bool is_jump = field.name == kJumpLimit;
  if (hold_s_ > 0.0 && !is_jump)
    check.expected += fmt::format(", but for under {} s at a time", rounded_text(hold_s_, 4));
  check.found = is_jump ? "no step or ramp" : "no frame has it";
  if (field.highest) {
    check.found = fmt::format(
        "{} to {}", has_low && field.lowest ? figure_words(*field.lowest, field.limits) : "up",
        figure_words(*field.highest, field.limits));
  }
  if (field.highest) check.found += unit_words(field.name);
  if (is_flash_area(field.name)) check.found += " (a pre-check only)";
  if (field.breaches > 0) {
    check.fail(fmt::format("{}; {} breach{}", check.found, field.breaches,
                           field.breaches == 1 ? "" : "es"),
               field.first_breach);
  }
  if (field.why_unchecked) check.leave_unchecked(*field.why_unchecked);
  return check;
}

void LimitChecks::finish(std::vector<SpecCheck>& checks) const {
  for (const Field& field : fields_) checks.push_back(check_of(field));
}

void DeclaredChecks::Figure::note(std::optional<double> declared, std::optional<double> measured) {
  if (!declared) return;
  if (!first_failure) declared_nits = std::max(declared_nits, declared);
  highest_nits = std::max(highest_nits, measured);
  is_unmeasured |= !measured;
}

void DeclaredChecks::Figure::fail(const Place& place, double declared, double measured) {
  highest_nits = std::max(highest_nits, {measured});
  if (first_failure && first_failure->frame <= place.frame) return;
  first_failure = place;
  declared_nits = declared;
}

void DeclaredChecks::feed(const FrameResult& frame, const Conditions& conditions) {
  const FrameLight& light = frame.reading.light;
  const DeclaredLight& declared = conditions.declared;
  max_cll_.note(declared.max_cll_nits, light.max_rgb_nits);
  max_fall_.note(declared.max_fall_nits,
                 is_estimated(conditions) ? std::nullopt : light.mean_max_rgb_nits);
  mastering_peak_.note(declared.mastering_peak_nits, light.max_rgb_p9999_nits);
  if (declared.mastering_peak_nits && light.max_rgb_p9999_nits &&
      *light.max_rgb_p9999_nits > kMasteringMargin * *declared.mastering_peak_nits)
    mastering_peak_.fail(frame.place, *declared.mastering_peak_nits, *light.max_rgb_p9999_nits);

  // These two are judged exactly as the limits of the same meaning are.
  Conditions with_limits = conditions;
  with_limits.programme = {.limits = {{.field = "max-rgb", .high_is_declared = true},
                                      {.field = "mean-max-rgb", .high_is_declared = true}}};
  FrameResult checked = frame;
  checked.events = std::exchange(ended_shots_, {});
  breaches_.feed(checked, with_limits, {});
  take_breaches(checked.events);
}

void DeclaredChecks::add(const Event& event) {
  if (std::holds_alternative<Shot>(event)) ended_shots_.push_back(event);
}

void DeclaredChecks::take_breaches(const Events& events) {
  for (const Event& event : events) {
    if (const auto* breach = std::get_if<Breach>(&event))
      (breach->field == "max-rgb" ? max_cll_ : max_fall_)
          .fail(*breach, breach->limit, breach->worst);
  }
}

void DeclaredChecks::finish(const Summary& summary, std::vector<SpecCheck>& checks) {
  breaches_.finish(ended_shots_);
  take_breaches(std::exchange(ended_shots_, {}));
  max_fall_.highest_nits = std::max(max_fall_.highest_nits, summary.max_fall_active_nits);
  const auto add_check = [&](const char* name, const Figure& figure, const char* margin,
                             const char* why_unmeasured) {
    if (!figure.declared_nits) return;
    SpecCheck check{name,
                    fmt::format("at most {}the declared {} cd/m²", margin,
                                rounded_text(*figure.declared_nits, 5)),
                    CheckResult::pass,
                    fmt::format("{} cd/m²", rounded_text(figure.highest_nits.value_or(0), 4))};
    if (figure.first_failure) check.fail(check.found, figure.first_failure);
    if (figure.is_unmeasured) check.leave_unchecked(why_unmeasured);
    checks.push_back(check);
  };
  constexpr const char* kNeedsEveryPixel = "it is not measured with row-step or method=luma";
  add_check("max-cll", max_cll_, "", kNeedsEveryPixel);
  add_check("max-fall", max_fall_, "", kNeedsEveryPixel);
  add_check("mastering-peak", mastering_peak_, "5% over ",
            "max-rgb-p9999 was not measured; it needs metrics=signal");
}

}  // namespace hdrb
