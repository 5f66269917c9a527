#include "engine/setting_table.h"

#include <fmt/format.h>

#include <limits>
#include <stdexcept>
#include <type_traits>

#include "colour/transfer.h"
#include "measure/sampled_rows.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a member
#define HDRB_SETTING(path) ([](auto& settings) -> auto& { return settings.path; })

namespace hdrb {
namespace {

using enum Setting::Role;

constexpr double kLargestInt = std::numeric_limits<int>::max();

template <class Member>
Setting plain(Setting setting, Member member) {
  using Type = std::remove_reference_t<std::invoke_result_t<Member, MeterSettings&>>;
  setting.get = [member](const MeterSettings& settings) { return member(settings); };
  setting.set = [member](MeterSettings& settings, const SettingValue& value) {
    member(settings) = std::get<Type>(value);
  };
  return setting;
}

// Adds the first enumerators as choices, one for each description.
template <class Enum>
void add_choices(Setting& setting, std::initializer_list<const char*> descriptions) {
  int index = 0;
  for (const char* description : descriptions)
    setting.choices.push_back({name_of(static_cast<Enum>(index++)), description});
}

template <class Enum, class Member>
Setting choice(Setting setting, Member member, std::initializer_list<const char*> descriptions) {
  add_choices<Enum>(setting, descriptions);
  setting.get = [member](const MeterSettings& settings) {
    return static_cast<unsigned>(member(settings));
  };
  setting.set = [member](MeterSettings& settings, const SettingValue& value) {
    member(settings) = static_cast<Enum>(std::get<unsigned>(value));
  };
  return setting;
}

// A choice that overrides one of the stream's tags, unless it is "auto".
template <class Enum, class Member>
Setting tag(Setting setting, Member member, std::initializer_list<const char*> descriptions) {
  setting.choices.push_back({"auto", "From the caps"});
  add_choices<Enum>(setting, descriptions);
  setting.get = [member](const MeterSettings& settings) {
    const std::optional<Enum> held = member(settings);
    return held ? static_cast<unsigned>(*held) + 1 : 0U;
  };
  setting.set = [member](MeterSettings& settings, const SettingValue& value) {
    const unsigned index = std::get<unsigned>(value);
    member(settings) = index == 0 ? std::nullopt : std::optional(static_cast<Enum>(index - 1));
  };
  return setting;
}

template <class Member>
Setting ranged(double low, double high, Setting setting, Member member) {
  setting.low = low;
  setting.high = high;
  return plain(std::move(setting), member);
}

Setting written_as(const char* example, Setting setting) {
  setting.example = example;
  return setting;
}

Setting metrics_setting() {
  return {.name = "metrics",
          .title = "Metrics",
          .help = "Further metrics: BT.2163 Annex 2, flashes, and checks of the signal",
          .choices =
              {
                  // In the order of MetricFlag.
                  {"none", "No further metrics"},
                  {"scaled", "Means on perceptual scales"},
                  {"spatial", "Means weighted by position"},
                  {"distribution", "Percentiles, their ranges, and trimmed means"},
                  {"st2094-40", "Scene statistics in the form of SMPTE ST 2094-40; PQ only"},
                  {"flashes", "The area that flashes: a pre-check after BT.1702"},
                  {"signal", "The areas out of range and outside P3, and the bits in use"},
              },
          .is_flags = true};
}

std::vector<Setting> make_setting_table() {
  constexpr double kLongestTau = 1e6;
  constexpr double kSecondsInADay = 86400.0;
  return {
      tag<Transfer>({"transfer", "Transfer", "The display curve to apply"},
                    HDRB_SETTING(overrides.transfer),
                    {"PQ (BT.2100)", "HLG (BT.2100)", "SDR on a flat panel (BT.1886)",
                     "SDR on a CRT (BT.1886 Appendix 1)"}),
      tag<Matrix>({"matrix", "Matrix", "The matrix from the coded components to R'G'B'"},
                  HDRB_SETTING(overrides.matrix),
                  {"BT.2020 non-constant luminance", "BT.709", "BT.601",
                   "Derived from the primaries", "The planes hold G, B and R", "ICtCp (BT.2100)"}),
      tag<Range>({"range", "Range", "The codes of black and peak white"},
                 HDRB_SETTING(overrides.range),
                 {"64 to 940 at 10 bits", "0 to 1023 at 10 bits", "4 to 1019 at 10 bits"}),
      tag<Primaries>({"primaries", "Primaries",
                      "The colour primaries, which give the luminance of R, G and B"},
                     HDRB_SETTING(overrides.primaries), {"BT.2020", "BT.709", "P3 with D65 white"}),
      plain(written_as("25, 29.97 or 60000/1001",
                       {"frame-rate", "Frame rate",
                        "The frame rate for TIL; 0/1 takes it from the stream"}),
            HDRB_SETTING(frame_rate)),

      choice<Method>({"method", "Method", "How luminance is computed"}, HDRB_SETTING(method),
                     {"From R, G and B in display light",
                      "From luma alone (BT.2163 Annex 1): a visual aid only"}),
      ranged(100.0, kPqPeakNits,
             {"hlg-peak", "HLG peak", "Peak luminance of the HLG display, in cd/m²"},
             HDRB_SETTING(display.hlg_peak_nits)),
      ranged(1.0, kPqPeakNits, {"sdr-white", "SDR white", "White of the SDR display, in cd/m²"},
             HDRB_SETTING(display.sdr_white_nits)),
      ranged(0.0, kPqPeakNits, {"sdr-black", "SDR black", "Black of the SDR display, in cd/m²"},
             HDRB_SETTING(display.sdr_black_nits)),
      ranged(1e-9, kPqPeakNits,
             {"black-floor", "Black floor", "IL treats a lower mean luminance as this, in cd/m²"},
             HDRB_SETTING(black_floor_nits)),
      ranged(0.0, kLongestTau,
             {"rise-tau", "Rise time constant", "How slowly TIL rises, in frames at 24 Hz"},
             HDRB_SETTING(programme.time_constants.rise_tau)),
      ranged(0.0, kLongestTau,
             {"fall-tau", "Fall time constant", "How slowly TIL falls, in frames at 24 Hz"},
             HDRB_SETTING(programme.time_constants.fall_tau)),
      ranged(0, kLargestInt, {"crop-left", "Crop left", "Pixels at the left that are not measured"},
             HDRB_SETTING(crop.left)),
      ranged(0, kLargestInt,
             {"crop-right", "Crop right", "Pixels at the right that are not measured"},
             HDRB_SETTING(crop.right)),
      ranged(0, kLargestInt, {"crop-top", "Crop top", "Rows at the top that are not measured"},
             HDRB_SETTING(crop.top)),
      ranged(0, kLargestInt,
             {"crop-bottom", "Crop bottom", "Rows at the bottom that are not measured"},
             HDRB_SETTING(crop.bottom)),
      ranged(0.5, 1.0, {"ilr-high", "High ILR", "The ILR at which a jump to brighter begins"},
             HDRB_SETTING(programme.thresholds.ilr_high)),
      ranged(0.0, 0.5, {"ilr-low", "Low ILR", "The ILR at which a jump to darker begins"},
             HDRB_SETTING(programme.thresholds.ilr_low)),
      ranged(
          1, kMaxRowStep,
          {"row-step", "Row step", "Measure only one row in N; above 1, the results are estimates"},
          HDRB_SETTING(row_step)),

      plain(metrics_setting(), HDRB_SETTING(metrics)),
      ranged(0.01, 4.0, {"power", "Power", "The exponent of mean-power"}, HDRB_SETTING(power)),
      plain(
          written_as("10,50,99.5", {"percentiles", "Percentiles",
                                    "The percentiles of luminance to report, separated by commas"}),
          HDRB_SETTING(percentiles)),

      ranged(0.0, kPqPeakNits,
             {"initial-level", "Initial level",
              "The light that the viewer is adapted to at the start, in cd/m²; 0 is the first "
              "frame's"},
             HDRB_SETTING(programme.initial_level_nits)),
      plain(written_as(
                "mean-luminance=5..160,max-rgb=1000,jump=4",
                {"limits", "Limits", "Limits on each frame's fields, and on the size of a jump"}),
            HDRB_SETTING(limits)),
      ranged(0.0, kSecondsInADay,
             {"limit-hold", "Limit hold", "Seconds that a breach must last before it counts"},
             HDRB_SETTING(programme.limit_hold_s)),
      plain({"shots", "Shots", "Find the cuts, and report on each shot"}, HDRB_SETTING(shots)),

      ranged(0, kMaxThreads,
             {"n-threads", "Threads", "Number of threads; 0 is one for each core", running},
             HDRB_SETTING(threads)),
      plain(written_as("channel.log", {"location", "Log location",
                                       "The file to write the log to, as JSON Lines", starting}),
            HDRB_SETTING(location)),
      choice<LogOverflow>(
          {"log-overflow", "Log overflow", "What to do when the disk cannot keep up with the log",
           running},
          HDRB_SETTING(log_overflow),
          {"Drop for a live source, and otherwise wait", "The video waits; no line is lost",
           "Lines are lost; the video never waits"}),
      ranged(0, kLargestInt,
             {"log-period", "Log period",
              "Start a new log file at each multiple of this many seconds in UTC; 0 is never",
              starting},
             HDRB_SETTING(log_period_s)),
  };
}

}  // namespace

std::span<const Setting> setting_table() {
  static const std::vector<Setting> table = make_setting_table();
  return table;
}

const Setting& setting_named(std::string_view name) {
  const std::span<const Setting> table = setting_table();
  const auto setting = std::ranges::find(table, name, &Setting::name);
  if (setting == table.end())
    throw std::invalid_argument(fmt::format("there is no setting '{}'", name));
  return *setting;
}

}  // namespace hdrb
