#include "hdrbrightness/meter_settings.h"

#include "colour/transfer.h"

#define METER(path) HDRB_MEMBER(MeterSettings, path)

namespace hdrb {
namespace {

using MeterTable = PropertyTable<MeterSettings>;

void add_signal_properties(MeterTable& table) {
  const char* const from_caps = "From the caps";
  table.add_override(
      {"transfer", "Transfer", "The display curve to apply"}, METER(overrides.transfer),
      register_enum<Transfer>("GstHdrBrightnessTransfer",
                              {"PQ (BT.2100)", "HLG (BT.2100)", "SDR on a flat panel (BT.1886)",
                               "SDR on a CRT (BT.1886 Appendix 1)"},
                              from_caps));
  table.add_override({"matrix", "Matrix", "The matrix from the coded components to R'G'B'"},
                     METER(overrides.matrix),
                     register_enum<Matrix>("GstHdrBrightnessMatrix",
                                           {"BT.2020 non-constant luminance", "BT.709", "BT.601",
                                            "Derived from the primaries",
                                            "The planes hold G, B and R", "ICtCp (BT.2100)"},
                                           from_caps));
  table.add_override(
      {"range", "Range", "The codes of black and peak white"}, METER(overrides.range),
      register_enum<Range>("GstHdrBrightnessRange",
                           {"64 to 940 at 10 bits", "0 to 1023 at 10 bits", "4 to 1019 at 10 bits"},
                           from_caps));
  table.add_override(
      {"primaries", "Primaries", "The colour primaries, which give the luminance of R, G and B"},
      METER(overrides.primaries),
      register_enum<Primaries>("GstHdrBrightnessPrimaries",
                               {"BT.2020", "BT.709", "P3 with D65 white"}, from_caps));
  table.add_plain(
      gst_param_spec_fraction("frame-rate", "Frame rate",
                              "The frame rate for TIL; 0/1 takes it from the stream", 0, 1,
                              G_MAXINT, 1, 0, 1, kLiveProperty),
      METER(frame_rate),
      [](const GValue* value) {
        return std::pair(gst_value_get_fraction_numerator(value),
                         gst_value_get_fraction_denominator(value));
      },
      [](GValue* value, std::pair<int, int> rate) {
        gst_value_set_fraction(value, rate.first, rate.second);
      });
}

void add_measurement_properties(MeterTable& table) {
  constexpr double kLongestTau = 1e6;
  constexpr int kMaxRowStep = 16;
  table.add_enum({"method", "Method", "How luminance is computed"}, METER(method),
                 register_enum<Method>("GstHdrBrightnessMethod",
                                       {"From R, G and B in display light",
                                        "From luma alone (BT.2163 Annex 1): a visual aid only"}));
  table.add({"hlg-peak", "HLG peak", "Peak luminance of the HLG display, in cd/m²"},
            METER(display.hlg_peak_nits), 100.0, kPqPeakNits);
  table.add({"sdr-white", "SDR white", "White of the SDR display, in cd/m²"},
            METER(display.sdr_white_nits), 1.0, kPqPeakNits);
  table.add({"sdr-black", "SDR black", "Black of the SDR display, in cd/m²"},
            METER(display.sdr_black_nits), 0.0, kPqPeakNits);
  table.add({"black-floor", "Black floor", "IL treats a lower mean luminance as this, in cd/m²"},
            METER(black_floor_nits), 1e-9, kPqPeakNits);
  table.add({"rise-tau", "Rise time constant", "How slowly TIL rises, in frames at 24 Hz"},
            METER(programme.time_constants.rise_tau), 0.0, kLongestTau);
  table.add({"fall-tau", "Fall time constant", "How slowly TIL falls, in frames at 24 Hz"},
            METER(programme.time_constants.fall_tau), 0.0, kLongestTau);
  table.add({"crop-left", "Crop left", "Pixels at the left that are not measured"},
            METER(crop.left), 0, G_MAXINT);
  table.add({"crop-right", "Crop right", "Pixels at the right that are not measured"},
            METER(crop.right), 0, G_MAXINT);
  table.add({"crop-top", "Crop top", "Rows at the top that are not measured"}, METER(crop.top), 0,
            G_MAXINT);
  table.add({"crop-bottom", "Crop bottom", "Rows at the bottom that are not measured"},
            METER(crop.bottom), 0, G_MAXINT);
  table.add({"ilr-high", "High ILR", "The ILR at which a jump to brighter begins"},
            METER(programme.thresholds.ilr_high), 0.5, 1.0);
  table.add({"ilr-low", "Low ILR", "The ILR at which a jump to darker begins"},
            METER(programme.thresholds.ilr_low), 0.0, 0.5);
  table.add(
      {"row-step", "Row step", "Measure only one row in N; above 1, the results are estimates"},
      METER(row_step), 1, kMaxRowStep);
}

void add_event_properties(MeterTable& table) {
  constexpr double kSecondsInADay = 86400.0;
  table.add(
      {"initial-level", "Initial level",
       "The light that the viewer is adapted to at the start, in cd/m²; 0 is the first frame's"},
      METER(programme.initial_level_nits), 0.0, kPqPeakNits);
  table.add({"limits", "Limits", "Limits on each frame's fields, and on the size of a jump"},
            METER(limits));
  table.add({"limit-hold", "Limit hold", "Seconds that a breach must last before it counts"},
            METER(programme.limit_hold_s), 0.0, kSecondsInADay);
  table.add({"shots", "Shots", "Find the cuts, and report on each shot"}, METER(shots));
}

void add_metric_properties(MeterTable& table) {
  static const std::array<GFlagsValue, 6> flags{{
      {0, "No further metrics", "none"},
      {kScaledMetrics, "Means on perceptual scales", "scaled"},
      {kSpatialMetrics, "Means weighted by position", "spatial"},
      {kDistributionMetrics, "Percentiles, their ranges, and trimmed means", "distribution"},
      {kSceneMetrics, "Scene statistics in the form of SMPTE ST 2094-40; PQ only", "st2094-40"},
      {},
  }};
  table.add_flags({"metrics", "Metrics", "Further brightness metrics (BT.2163 Annex 2)"},
                  METER(metrics), g_flags_register_static("GstHdrBrightnessMetrics", flags.data()));
  table.add({"power", "Power", "The exponent of mean-power"}, METER(power), 0.01, 4.0);
  table.add(
      {"percentiles", "Percentiles", "The percentiles of luminance to report, separated by commas"},
      METER(percentiles));
}

}  // namespace

const MeterTable& meter_properties() {
  static const MeterTable properties = [] {
    MeterTable table;
    table.add({"post-messages", "Post messages",
               "Post the per-frame message; events, the summary and warnings are always posted"},
              METER(post_messages));
    table.add({"interval", "Interval",
               "Nanoseconds between per-frame messages; 0 posts one for every frame"},
              METER(interval_ns));
    table.add(kThreadsProperty, METER(threads), kMaxThreads);
    add_signal_properties(table);
    add_measurement_properties(table);
    add_metric_properties(table);
    add_event_properties(table);
    table.add({"location", "Log location", "The file to write the log to, as JSON Lines"},
              METER(location), kReadyProperty);
    table.add_enum(
        {"log-overflow", "Log overflow", "What to do when the disk cannot keep up with the log"},
        METER(log_overflow),
        register_enum<LogOverflow>(
            "GstHdrBrightnessLogOverflow",
            {"Drop for a live source, and otherwise wait", "The video waits; no line is lost",
             "Lines are lost; the video never waits"}));
    table.add({"log-period", "Log period",
               "Start a new log file at each multiple of this many seconds in UTC; 0 is never"},
              METER(log_period_s), G_MAXINT, kReadyProperty);
    return table;
  }();
  return properties;
}

}  // namespace hdrb
