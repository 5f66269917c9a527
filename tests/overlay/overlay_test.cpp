// The panel is read back from the pixels. At 1080p one unit of its layout is one pixel.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "common/meta.h"
#include "support/changed_region.h"
#include "support/harness.h"
#include "support/video_buffers.h"

namespace hdrb::test {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::Ge;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Le;

constexpr Codes kBlack{64, 512, 512};
constexpr const char* kMeterAndOverlay = "hdrbrightness ! hdrbrightnessoverlay";

Region panel_on_black(Harness& harness, const std::string& caps) {
  const CodedPicture black = picture_for(caps).fill(kBlack);
  return changed_region(black, from_buffer(harness.push(to_buffer(black, caps), 0).get(), caps));
}

Region panel_on_black(const std::string& properties, const std::string& caps) {
  Harness harness(kMeterAndOverlay + (" " + properties), caps);
  return panel_on_black(harness, caps);
}

// Shows made-up readings on 8-bit SDR black, where the colours have their plain values.
class PanelHarness {
 public:
  explicit PanelHarness(const std::string& properties = "")
      : harness("hdrbrightnessoverlay " + properties, caps_) {}

  void show(double il, double til, double ilr = 0.5, const Alarms& alarms = {}) {
    BufferPtr buffer = black();
    Reading reading{.light = {.mean_nits = std::exp2(il)}, .il = il, .til = til, .ilr = ilr};
    reading.alarms = alarms;
    const Conditions conditions{.width_px = 1, .height_px = 1, .programme = {.limits = limits}};
    attach_meta(buffer.get(), reading, signal_structure(conditions).get());
    show(std::move(buffer));
  }
  void show(BufferPtr buffer) {
    shown_ = harness.push(std::move(buffer), frames_++ * GST_SECOND / 25);
  }
  [[nodiscard]] BufferPtr black() const { return BufferPtr(gst_buffer_copy(black_.get())); }

  [[nodiscard]] std::vector<uint8_t> bytes() const { return bytes_of(shown_.get()); }

  // The bounds of a colour within a part of the panel, in the panel's units.
  [[nodiscard]] Region find(unsigned colour, const Region& part) const {
    const CodedPicture picture = from_buffer(shown_.get(), caps_);
    const Region panel = changed_region(picture_for(caps_), picture);
    CodedPicture marks = picture_for(caps_);
    for (int y = part.y; y < part.bottom(); ++y) {
      for (int x = part.x; x < part.right(); ++x) {
        const auto near = [&](int c, int shift) {
          return std::abs(picture.at(c, panel.x + x, panel.y + y) -
                          static_cast<int>(colour >> shift & 255)) <= 24;
        };
        marks.at(0, x, y) = near(0, 8) && near(1, 0) && near(2, 16) ? 1 : 0;
      }
    }
    return changed_region(picture_for(caps_), marks);
  }

 private:
  std::string caps_ = video_caps("GBR", 1080, 1080, "1:1:5:1");
  BufferPtr black_ = flat_buffer({0, 0, 0}, caps_);
  BufferPtr shown_;
  uint64_t frames_ = 0;

 public:
  Harness harness;
  Limits limits;
};

constexpr unsigned kIlColour = 0x50b0d4;
constexpr unsigned kTilColour = 0xdcb040;
constexpr unsigned kIlrColour = 0x60c080;
constexpr unsigned kAlarmColour = 0xd86054;
constexpr unsigned kLabelColour = 0xc8c8c8;
constexpr unsigned kWhite = 0xffffff;
constexpr Region kBarRow{80, 108, 510, 1};
constexpr Region kGaugeRow{80, 169, 510, 1};
constexpr Region kGraph{92, 218, 484, 110};

// The scale runs from −8 stops at 92 to 14 stops at 576.
double bar_x(double stops) { return 92 + (stops + 8) * 22; }

TEST(Readings, TheBarEndsAtIlAndTheMarkerStandsAtTil) {
  PanelHarness overlay;
  for (const auto& [il, til] : {std::pair(7.67, 2.0), {-4.0, 10.5}, {0.0, -7.0}, {13.28, 3.3}}) {
    overlay.show(il, til);
    const Region bar = overlay.find(kIlColour, kBarRow);
    const Region marker = overlay.find(kTilColour, kBarRow);
    EXPECT_NEAR(bar.x, 92, 1);
    EXPECT_NEAR(bar.right(), bar_x(il), 1);
    EXPECT_NEAR(marker.x + marker.width / 2.0, bar_x(til), 1);
  }
}

TEST(Readings, TheGaugeGrowsFromItsCentreAndAJumpIsAlsoAWord) {
  constexpr Region kLeftOfCentre{220, 160, 105, 18};
  PanelHarness overlay;
  overlay.show(0, 0, 0.7);
  EXPECT_NEAR(overlay.find(kIlrColour, kGaugeRow).x, 334, 2);
  EXPECT_NEAR(overlay.find(kIlrColour, kGaugeRow).right(), 92 + 0.7 * 484, 1);
  EXPECT_EQ(overlay.find(kWhite, kLeftOfCentre).width, 0);
  overlay.show(0, 0, 0.9);
  EXPECT_NEAR(overlay.find(kAlarmColour, kGaugeRow).right(), 92 + 0.9 * 484, 1);
  EXPECT_GT(overlay.find(kWhite, kLeftOfCentre).width, 40);
  overlay.show(0, 0, 0.1);
  EXPECT_NEAR(overlay.find(kAlarmColour, kGaugeRow).x, 92 + 0.1 * 484, 1);
}

constexpr Region kDarkerSide{96, 160, 230, 18};
constexpr Region kBrighterSide{342, 160, 230, 18};
constexpr Region kBanner{16, 185, 568, 24};

TEST(Alarms, AStepOrRampIsNamedWithItsPeak) {
  PanelHarness overlay;
  const auto shown = [&](JumpKind kind, double peak_stops) {
    overlay.harness.flush();
    overlay.show(0, 0, 0.72, {kind, peak_stops});  // under the threshold again, but not yet over
    EXPECT_NEAR(overlay.find(kAlarmColour, kGaugeRow).right(), 92 + 0.72 * 484, 1);
    EXPECT_GT(overlay.find(kWhite, kDarkerSide).width, 120);
    return overlay.bytes();
  };
  const std::vector<uint8_t> step = shown(JumpKind::step, 4.2);
  EXPECT_FALSE(step == shown(JumpKind::ramp, 4.2));
  EXPECT_FALSE(step == shown(JumpKind::step, 6.2));
  EXPECT_TRUE(step == shown(JumpKind::step, 4.2));
}

TEST(Alarms, BlackAndOpeningAreShownQuietly) {
  PanelHarness overlay;
  overlay.show(-7.6, 4, 0.02, {JumpKind::black, -11.6});
  EXPECT_EQ(overlay.find(kAlarmColour, kGaugeRow).width, 0);
  EXPECT_GT(overlay.find(kLabelColour, kBrighterSide).width, 60);
  overlay.show(4, -7, 0.98, {JumpKind::opening, 11});
  EXPECT_EQ(overlay.find(kAlarmColour, kGaugeRow).width, 0);
  EXPECT_GT(overlay.find(kLabelColour, kDarkerSide).width, 40);
}

// Whether the panel shows the alarm's red anywhere, for each of these PQ luma codes in turn.
std::vector<bool> alarms_behind_meter(const std::string& properties,
                                      const std::vector<int>& lumas) {
  const std::string caps = video_caps("Y444_10LE", 320, 200, kPq);
  Harness harness(fmt::format("hdrbrightness {} ! hdrbrightnessoverlay history=0", properties),
                  caps);
  std::vector<bool> alarms;
  for (const int luma : lumas) {
    const BufferPtr out =
        harness.push(flat_buffer({luma, 512, 512}, caps), alarms.size() * GST_SECOND / 25);
    // No other colour has so much Cr, and a limit's marks are too few to count.
    const std::vector<uint16_t> cr = from_buffer(out.get(), caps).planes[2];
    alarms.push_back(std::ranges::count_if(cr, [](int code) { return code > 545; }) > 200);
  }
  return alarms;
}

TEST(Alarms, BehindTheMeterAFadeToBlackRaisesNoneAndACutToDarkDoes) {
  std::vector<int> fade{64, 64, 400};  // which also opens on black
  EXPECT_THAT(alarms_behind_meter("", fade), Each(false));
  fade.clear();
  for (int frame = 0; frame < 50; ++frame) fade.push_back(std::max(500 - frame / 2 * 24, 64));
  EXPECT_THAT(alarms_behind_meter("", fade), Each(false));

  std::vector<int> cut(10, 200);
  cut[0] = 500;
  EXPECT_TRUE(alarms_behind_meter("", cut).back());
  EXPECT_THAT(alarms_behind_meter("", {200, 500}), ElementsAre(false, true));
}

TEST(Limits, BehindTheMeterABreachShowsWhileItLasts) {
  // These codes are about 63 and 110 cd/m².
  EXPECT_THAT(alarms_behind_meter("limits=max-rgb=100", {470, 517, 470}),
              ElementsAre(false, true, false));
}

TEST(Limits, TheBarAndTheGraphMarkThoseOnTheLevel) {
  PanelHarness overlay;
  for (const char* limits : {"mean-luminance=4..256", "il=2..8,max-rgb=1000"}) {
    overlay.limits = parse_limits(limits);
    overlay.show(5, -4);
    const Region on_bar = overlay.find(kAlarmColour, kBarRow);
    EXPECT_NEAR(on_bar.x, bar_x(2), 2) << limits;
    EXPECT_NEAR(on_bar.right(), bar_x(8), 2) << limits;
    const Region on_graph = overlay.find(kAlarmColour, kGraph);
    EXPECT_NEAR(on_graph.y, 328 - (8 + 8) * 5, 1) << limits;
    EXPECT_NEAR(on_graph.bottom(), 328 - (2 + 8) * 5, 1) << limits;
    EXPECT_EQ(overlay.find(kAlarmColour, kBanner).width, 0);
  }
}

TEST(Text, ABreachIsNamedAndLeavesNoTrace) {
  PanelHarness overlay("history=0");
  overlay.show(5, 5);
  const std::vector<uint8_t> before = overlay.bytes();
  const auto name_width = [&](const std::vector<std::string>& breached) {
    overlay.show(5, 5, 0.5, {.breached = breached});
    EXPECT_EQ(overlay.find(kAlarmColour, kBanner), kBanner);
    return overlay.find(0x000000, kBanner).width;
  };
  const int short_name = name_width({"max-rgb"});
  EXPECT_GT(overlay.find(kIlColour, kBarRow).width, 0);
  EXPECT_GT(name_width({"mean-luminance"}), short_name + 40);
  EXPECT_EQ(overlay.find(kIlColour, kBarRow).width, 0);  // the bar is red too
  EXPECT_LT(name_width({"mean-luminance", "max-rgb-p9999", "jump", "til"}), kBanner.width - 8);
  overlay.show(5, 5);
  EXPECT_TRUE(overlay.bytes() == before);
}

TEST(Graph, AOneFrameFlashShowsAndAFlushClearsIt) {
  PanelHarness overlay("history=120");
  for (int frame = 0; frame < 60; ++frame) overlay.show(frame == 21 ? 12 : 0, -4);
  // 110 units for 22 stops.
  EXPECT_NEAR(overlay.find(kIlColour, kGraph).y, 328 - (12 + 8) * 5, 2);
  overlay.harness.flush();
  overlay.show(0, -4);
  EXPECT_NEAR(overlay.find(kIlColour, kGraph).y, 328 - (0 + 8) * 5, 2);
  EXPECT_LE(overlay.find(kIlColour, kGraph).width, 3);
}

TEST(Text, ADigitThatChangesMovesNoOther) {
  constexpr Region kWholeStops{60, 15, 48, 40};
  PanelHarness overlay;
  overlay.show(7.1, 0);
  const Region before = overlay.find(kWhite, kWholeStops);
  overlay.show(7.8, 0);
  EXPECT_GE(before.height, 18);
  EXPECT_EQ(overlay.find(kWhite, kWholeStops), before);
}

TEST(Text, WithoutAMetaItSaysSoAndWarnsOnce) {
  PanelHarness overlay;
  overlay.show(overlay.black());
  overlay.show(overlay.black());
  EXPECT_GT(overlay.find(kWhite, {92, 94, 484, 24}).width, 120);
  EXPECT_EQ(overlay.find(kIlColour, kBarRow).width, 0);
  EXPECT_THAT(overlay.harness.warnings(), ElementsAre(HasSubstr("put hdrbrightness before")));
}

double peak_nits(const std::string& launch, const std::string& caps, const Codes& black = kBlack) {
  return number(Harness(launch, caps).measure(flat_buffer(black, caps), 0), "max-rgb");
}

TEST(Light, ItsWhiteIsGraphicsWhite) {
  for (const char* colorimetry : {kPq, kHlg}) {
    for (const char* format : {"I420_10LE", "v210", "Y444_10LE"}) {
      for (const int height_px : {360, 1080}) {
        const std::string caps = video_caps(format, height_px * 16 / 9, height_px, colorimetry);
        EXPECT_THAT(peak_nits("hdrbrightness ! hdrbrightnessoverlay ! hdrbrightness", caps),
                    AllOf(Ge(150), Le(215)))
            << caps;
      }
    }
  }
}

TEST(Light, NothingOutshinesItsWhiteThroughJumps) {
  for (const char* colorimetry : {kPq, kHlg}) {
    const std::string caps = video_caps("I420_10LE", 640, 360, colorimetry);
    Harness harness("hdrbrightness ! hdrbrightnessoverlay ! hdrbrightness", caps);
    double peak = 0;
    for (int frame = 0; frame < 120; ++frame) {
      const int luma = frame / 30 % 2 == 0 ? 64 + frame : 500;
      const StructurePtr meta =
          harness.measure(flat_buffer({luma, 512, 512}, caps), frame * GST_SECOND / 5);
      peak = std::max(peak, number(meta, "max-rgb"));
    }
    EXPECT_LE(peak, 215) << colorimetry;
  }
}

TEST(Light, WhiteFollowsItsPropertyButIsSignalWhiteOnSdr) {
  const char* launch = "hdrbrightness ! hdrbrightnessoverlay white=400 ! hdrbrightness";
  EXPECT_NEAR(peak_nits(launch, video_caps("Y444_10LE", 1280, 720, kPq)), 400, 8);
  EXPECT_NEAR(peak_nits(launch, video_caps("Y444_10LE", 1280, 720, "bt709")), 100, 2);
}

TEST(Light, ItFollowsTheMetersOverrideUnlessTheCapsWereConverted) {
  const std::string caps = video_caps("Y444_10LE", 640, 360, "bt2020-10");
  EXPECT_THAT(
      peak_nits("hdrbrightness transfer=pq ! hdrbrightnessoverlay ! hdrbrightness transfer=pq",
                caps),
      AllOf(Ge(150), Le(215)));
  EXPECT_NEAR(peak_nits("hdrbrightness transfer=pq ! videoconvert ! capsfilter "
                        "caps=video/x-raw,colorimetry=bt709 ! "
                        "hdrbrightnessoverlay ! hdrbrightness",
                        caps),
              100, 3);
}

TEST(Light, ColoursAreTheSameLightInPqAndHlg) {
  const auto mean_nits = [](const char* colorimetry) {
    const std::string caps = video_caps("Y444_10LE", 1920, 1080, colorimetry);
    // Only the bar, which is full on a white picture.
    const Region panel = panel_on_black("", caps);
    const std::string crop = " crop-left=" + std::to_string(panel.x + 100) +
                             " crop-right=" + std::to_string(1920 - panel.x - 120) +
                             " crop-top=" + std::to_string(panel.y + 104) +
                             " crop-bottom=" + std::to_string(1080 - panel.y - 108);
    Harness harness("hdrbrightness ! hdrbrightnessoverlay ! hdrbrightness" + crop, caps);
    return number(harness.measure(flat_buffer({700, 512, 512}, caps), 0), "mean-luminance");
  };
  const auto light = [](int code) { return 203 * std::pow(code / 255.0, 2.4); };
  const double expected = 0.2126 * light(0x50) + 0.7152 * light(0xb0) + 0.0722 * light(0xd4);
  EXPECT_NEAR(mean_nits(kPq), expected, 1.5);
  EXPECT_NEAR(mean_nits(kHlg), expected, 1.5);
}

TEST(Harmless, InEveryFormatOnlyThePanelChanges) {
  constexpr int kWidthPx = 384;
  constexpr int kHeightPx = 256;
  const Region panel = panel_on_black("", video_caps("Y444_10LE", kWidthPx, kHeightPx, kPq));
  ASSERT_GT(panel.width, 250);
  for (const GstVideoFormat format : packable_formats()) {
    if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE(gst_video_format_get_info(format))) continue;
    const std::string caps =
        video_caps(gst_video_format_to_string(format), kWidthPx, kHeightPx, kPq);
    BufferPtr input = to_buffer(picture_for(caps).noise(format), caps);
    const CodedPicture before = from_buffer(input.get(), caps);
    Harness harness(kMeterAndOverlay, caps);
    const BufferPtr output = harness.push(std::move(input), 0);
    ASSERT_TRUE(output) << caps;
    EXPECT_EQ(changed_region(before, from_buffer(output.get(), caps)), panel) << caps;
  }
}

// Formats differ in how their samples are reached, and in how their chroma is summed.
TEST(Blending, EveryLayoutShowsThePanelOfPlanar444) {
  const auto blended = [](const char* format, const char* more) {
    const std::string caps = video_caps(format, 648, 360, kPq, more);
    CodedPicture grey = picture_for(caps);
    const int scale = 1 << (grey.bits[0] - 8);
    Harness harness("hdrbrightnessoverlay opacity=0.6", caps);
    BufferPtr buffer = to_buffer(grey.fill({150 * scale, 100 * scale, 140 * scale}), caps);
    attach_meta(buffer.get(), {.il = 6, .til = 2, .alarms = {.breached = {"max-rgb"}}},
                signal_structure({.caps_colorimetry = kPq, .width_px = 1, .height_px = 1}).get());
    return from_buffer(harness.push(std::move(buffer), 0).get(), caps);
  };
  const CodedPicture full = blended("Y444_16LE", "");
  EXPECT_NEAR(full.at(0, 20, 300), 256 * (16 + 0.4 * (150 - 16)), 2);  // the backdrop
  for (const auto& [format, fields] : {std::pair("I420_10LE", false),
                                       {"I420_10LE", true},
                                       {"P010_10LE", false},
                                       {"NV12", false},
                                       {"I422_12LE", false},
                                       {"Y41B", false},
                                       {"YUV9", false},
                                       {"v210", false}}) {
    const CodedPicture picture = blended(format, fields ? ",interlace-mode=interleaved" : "");
    double worst_codes = 0;
    for (int c = 0; c < 3; ++c) {
      const int across = c > 0 ? 1 << picture.grid.shift_x : 1;
      const int down = c > 0 ? 1 << picture.grid.shift_y : 1;
      for (int row = 0; row < picture.rows(c); ++row) {
        for (int column = 0; column < picture.columns(c); ++column) {
          double sum = 0;
          for (int i = 0; i < across * down; ++i) {
            const int y =
                fields && c > 0 ? row / 2 * 4 + row % 2 + i / across * 2 : row * down + i / across;
            sum += full.at(c, column * across + i % across, y);
          }
          const double expected = std::ldexp(sum / across / down, picture.bits[c] - 16);
          worst_codes = std::max(worst_codes, std::abs(picture.at(c, column, row) - expected));
        }
      }
    }
    EXPECT_LE(worst_codes, 1.1) << format;  // two roundings, and those of 16 bits
  }
}

TEST(Harmless, ASharedPictureIsNotDrawnOn) {
  const std::string caps = video_caps("I420_10LE", 640, 360, kPq);
  const BufferPtr kept = flat_buffer(kBlack, caps);
  const std::vector<uint8_t> before = bytes_of(kept.get());
  const BufferPtr output =
      Harness(kMeterAndOverlay, caps).push(BufferPtr(gst_buffer_ref(kept.get())), 0);
  EXPECT_TRUE(bytes_of(kept.get()) == before);
  EXPECT_FALSE(bytes_of(output.get()) == before);
}

TEST(Harmless, SilentOrTooSmallPassesThrough) {
  EXPECT_EQ(panel_on_black("silent=true", video_caps("I420_10LE", 640, 360, kPq)), Region{});
  EXPECT_EQ(panel_on_black("", video_caps("I420_10LE", 160, 90, kPq)), Region{});
  EXPECT_EQ(panel_on_black("", video_caps("I420_10LE", 1, 1, kPq)), Region{});
}

TEST(Placement, ItScalesWithThePicture) {
  for (const auto& [height_px, width_px] :
       {std::pair(360, 300), {1080, 600}, {2160, 1200}, {4320, 2400}})
    EXPECT_EQ(panel_on_black("", video_caps("I420_10LE", height_px * 16 / 9, height_px, kPq)).width,
              width_px);
  const std::string caps = video_caps("I420_10LE", 1080, 1920, kPq);
  EXPECT_EQ(panel_on_black("", caps).width, 600);
  EXPECT_EQ(panel_on_black("scale=1.5", caps).width, 900);
  EXPECT_EQ(panel_on_black("history=0", caps).height, 216);
}

TEST(Placement, Alignment) {
  const std::string caps = video_caps("I420_10LE", 1920, 1080, kPq);
  const Region usual = panel_on_black("", caps);
  EXPECT_LT(usual.x, 40);
  EXPECT_GT(usual.bottom(), 1040);
  const Region opposite = panel_on_black("halignment=right valignment=top", caps);
  EXPECT_GT(opposite.right(), 1880);
  EXPECT_LT(opposite.y, 40);
}

TEST(Placement, WidePixelsMakeANarrowerPanel) {
  const Region panel =
      panel_on_black("", video_caps("I420_10LE", 1440, 1080, kPq, ",pixel-aspect-ratio=4/3"));
  EXPECT_NEAR(panel.width, 450, 2);
  EXPECT_EQ(panel.height, 364);
}

TEST(Placement, AFieldHasHalfTheRows) {
  const std::string caps =
      video_caps("I422_10LE", 1920, 1080, kPq, ",interlace-mode=alternate,framerate=25/1");

  const std::string field_caps = video_caps("I422_10LE", 1920, 540, kPq);
  const CodedPicture black = picture_for(field_caps).fill(kBlack);
  BufferPtr field = to_buffer(black, field_caps);
  GST_BUFFER_FLAG_SET(field.get(), GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
  const BufferPtr output = Harness(kMeterAndOverlay, caps).push(std::move(field), 0);
  const Region panel = changed_region(black, from_buffer(output.get(), field_caps));
  EXPECT_EQ(panel.width, 600);
  EXPECT_NEAR(panel.height, 182, 2);
}

TEST(Placement, ARotationTagTurnsItToWhereThePlayersCornerIs) {
  const std::string caps = video_caps("I420_10LE", 1920, 1080, kPq);
  Harness harness(kMeterAndOverlay, caps);
  gst_harness_push_event(harness.get(), gst_event_new_tag(gst_tag_list_new(
                                            GST_TAG_IMAGE_ORIENTATION, "rotate-90", nullptr)));
  // Turned clockwise, the stored bottom right is shown at the bottom left.
  const Region panel = panel_on_black(harness, caps);
  EXPECT_EQ(panel.width, 364);
  EXPECT_EQ(panel.height, 600);
  EXPECT_GT(panel.right(), 1880);
  EXPECT_GT(panel.bottom(), 1040);
}

TEST(Placement, AfterAScalerItStillHasTheReading) {
  const std::string caps = video_caps("I420_10LE", 1280, 720, kPq);
  const std::string scaled =
      "hdrbrightness ! videoscale ! capsfilter caps=video/x-raw,width=640,height=360";
  const auto output_of = [&](Harness& any) {
    return from_buffer(any.push(flat_buffer(kBlack, caps), 0).get(),
                       video_caps("I420_10LE", 640, 360, kPq));
  };
  Harness plain(scaled, caps);
  Harness harness(scaled + " ! hdrbrightnessoverlay", caps);
  EXPECT_EQ(changed_region(output_of(plain), output_of(harness)).width, 300);
  EXPECT_THAT(harness.warnings(), IsEmpty());
}

}  // namespace
}  // namespace hdrb::test
