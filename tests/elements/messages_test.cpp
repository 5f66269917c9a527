#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>
#include <gst/video/video.h>

#include "elements/grey_meter.h"

namespace hdrb::test {
namespace {

TEST(Messages, AFrameHasItsReadingAndTimes) {
  GreyMeter meter;
  GstSegment segment = time_segment();
  std::tie(segment.start, segment.time, segment.base) = std::tuple(100, 2000, 30000);
  meter.send_segment(segment);
  BufferPtr buffer = GreyMeter::frame(kBright);
  GST_BUFFER_DURATION(buffer.get()) = 40 * GST_MSECOND;
  meter.measure(std::move(buffer), 105);

  const GstStructure* message = meter.messages("hdrbrightness").at(0);
  EXPECT_EQ(whole(message, "timestamp"), 105U);
  EXPECT_EQ(whole(message, "stream-time"), 2005U);
  EXPECT_EQ(whole(message, "running-time"), 30005U);
  EXPECT_EQ(whole(message, "duration"), 40 * GST_MSECOND);
  GstHdrBrightnessReading reading{};
  ASSERT_TRUE(gst_hdr_brightness_reading_from_structure(message, &reading));
  EXPECT_EQ(reading.frame, 0U);
  EXPECT_NEAR(reading.il, kBrightIl, kIlTolerance);
  EXPECT_EQ(reading.til, reading.il);
  EXPECT_NEAR(reading.mean_max_rgb, 203.703, 0.2);
  EXPECT_STREQ(reading.transfer, "pq");
  EXPECT_TRUE(reading.bt2163 && reading.has_max_rgb);
}

TEST(Messages, AnIntervalHidesNoSpikeAndItsRemainderIsPosted) {
  GreyMeter meter("interval=1000000000");
  meter.play(kDark, 10);
  meter.play(kBright, 1);
  meter.play(kDark, 44);
  meter.end();
  const auto messages = meter.messages("hdrbrightness");
  ASSERT_EQ(messages.size(), 3U);
  EXPECT_EQ(whole(messages[0], "frames"), 25U);
  EXPECT_EQ(whole(messages[0], "frame"), 24U);
  EXPECT_NEAR(number(messages[0], "il"), kDarkIl, kIlTolerance);
  EXPECT_NEAR(number(messages[0], "il-max"), kBrightIl, kIlTolerance);
  EXPECT_GT(number(messages[0], "ilr-max"), 0.99);
  EXPECT_NEAR(number(messages[1], "il-max"), kDarkIl, kIlTolerance);
  EXPECT_EQ(whole(messages[2], "frames"), 5U);
}

TEST(Messages, ASeekHidesNoSpike) {
  GreyMeter meter("interval=1000000000");
  meter.play(kDark, 2);
  meter.play(kBright, 1);
  meter.flush();
  const GstStructure* remainder = meter.messages("hdrbrightness").at(0);
  EXPECT_EQ(whole(remainder, "frames"), 3U);
  EXPECT_NEAR(number(remainder, "il-max"), kBrightIl, kIlTolerance);
}

TEST(Messages, ATypingErrorInPercentilesOnAirIsOneWarning) {
  GreyMeter meter("metrics=distribution percentiles=42");
  meter.play(kBright, 1);
  meter.set("percentiles", "10;20");
  meter.play(kBright, 1);
  meter.set("n-threads", "2");
  meter.play(kBright, 1);
  EXPECT_NEAR(number(meter.messages("hdrbrightness").at(2), "p42"), 203.703, 0.2);
  EXPECT_THAT(meter.warnings(), testing::ElementsAre(testing::HasSubstr("'10;20'")));
}

TEST(Messages, AWrongSettingOnAirWarnsAndTheVideoGoesOn) {
  for (const auto& [property, value] : {std::pair("metrics", "st2094-40"),
                                        {"matrix", "ictcp"},
                                        {"crop-left", "8"},
                                        {"sdr-black", "101"}}) {
    GreyMeter meter("transfer=bt1886");
    meter.play(kBright, 1);
    meter.set(property, value);
    meter.play(kBright, 2);
    const auto frames = meter.messages("hdrbrightness");
    EXPECT_EQ(number(frames.at(2), "il"), number(frames.at(0), "il"));
    EXPECT_THAT(meter.warnings(), testing::ElementsAre(testing::HasSubstr(property)));
    EXPECT_THAT(meter.errors(), testing::IsEmpty());
  }
}

TEST(Messages, AnEmptyRemainderIsNotPosted) {
  GreyMeter meter("interval=1000000000");
  meter.play(kDark, 25);
  meter.end();
  EXPECT_EQ(meter.messages("hdrbrightness").size(), 1U);
}

TEST(Messages, JumpsAndTheSummaryComeWithoutPostMessages) {
  GreyMeter meter("post-messages=false");
  meter.play(kDark, 10);
  meter.play(kBright, 200);
  meter.play(kDark, 10);
  meter.end();
  EXPECT_THAT(meter.messages("hdrbrightness"), testing::IsEmpty());
  const auto jumps = meter.messages("hdrbrightness-jump");
  ASSERT_EQ(jumps.size(), 2U);
  EXPECT_EQ(whole(jumps[0], "frame"), 10U);
  EXPECT_EQ(text(jumps[0], "direction"), "brighter");
  EXPECT_NEAR(number(jumps[0], "stops"), (kBrightIl - kDarkIl) * (1 - 1 / (22 * 25 / 24.0 + 1)),
              0.002);
  EXPECT_EQ(whole(jumps[1], "frame"), 210U);
  EXPECT_EQ(text(jumps[1], "direction"), "darker");
  const GstStructure* summary = meter.messages("hdrbrightness-summary").at(0);
  EXPECT_EQ(whole(summary, "frames"), 220U);
  EXPECT_EQ(whole(summary, "duration"), 8800 * GST_MSECOND);
  EXPECT_EQ(whole(summary, "jumps"), 2U);
  EXPECT_EQ(whole(summary, "max-cll-time"), 400 * GST_MSECOND);
}

TEST(Messages, ThresholdsAreTheUsers) {
  GreyMeter meter("ilr-high=1 ilr-low=0");
  meter.play(kDark, 1);
  meter.play(kBright, 1);
  EXPECT_THAT(meter.messages("hdrbrightness-jump"), testing::IsEmpty());
}

TEST(Messages, AMistypedLimitOnAirIsOneWarningAndTheEarlierOnesStay) {
  GreyMeter meter("limits=p42=100");
  meter.play(kDark, 1);
  meter.set("limits", "p42=1OO0");
  meter.play(kBright, 1);
  meter.set("n-threads", "2");
  meter.play(kDark, 1);
  EXPECT_THAT(meter.warnings(), testing::ElementsAre(testing::HasSubstr("'p42=1OO0'")));
  const auto breaches = meter.messages("hdrbrightness-limit");
  ASSERT_EQ(breaches.size(), 2U);
  EXPECT_EQ(text(breaches[0], "state") + text(breaches[1], "state"), "beginend");
  EXPECT_NEAR(number(breaches[1], "worst"), 203.703, 0.2);
  EXPECT_EQ(whole(breaches[1], "breach-duration"), 40 * GST_MSECOND);
}

TEST(Messages, ASeekEndsWhatIsInProgress) {
  GreyMeter meter("limits=il=5 shots=true");
  meter.play(kDark, 5);
  meter.play(kBright, 5);
  meter.flush();
  EXPECT_EQ(whole(meter.messages("hdrbrightness-jump-end").at(0), "jump-duration"),
            200 * GST_MSECOND);
  EXPECT_EQ(meter.messages("hdrbrightness-limit").size(), 2U);
  EXPECT_EQ(meter.messages("hdrbrightness-shot").size(), 2U);
  EXPECT_EQ(number(meter.measure(GreyMeter::frame(kDark)), "picture-change"), 0);
}

TEST(Messages, ASpliceToAnotherSignalIsACut) {
  GreyMeter meter("shots=true");
  meter.play(kDark, 5);
  meter.set_caps(video_caps("I420_10LE", 8, 8, kHlg, ",framerate=25/1"));
  meter.play(kBright, 5);
  meter.end();
  EXPECT_EQ(whole(meter.messages("hdrbrightness-shot").at(0), "frames"), 5U);
}

TEST(Messages, AGapCarriesTimecodeAndOnlyALiveOneUtc) {
  for (const bool live : {true, false}) {
    GreyMeter meter;
    gst_harness_set_live(meter.get(), live);
    meter.play(kDark, 1);
    BufferPtr frame = GreyMeter::frame(kDark);
    gst_buffer_add_video_time_code_meta_full(frame.get(), 30000, 1001, nullptr,
                                             GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME, 10, 1, 0, 2, 0);
    const uint64_t before_ns = g_get_real_time() * GST_USECOND;
    meter.measure(std::move(frame), 3 * GST_SECOND);
    const GstStructure* gap = meter.messages("hdrbrightness-gap").at(0);
    EXPECT_EQ(whole(gap, "gap-duration"), 2960 * GST_MSECOND);
    EXPECT_EQ(text(gap, "timecode"), "10:01:00;02");
    ASSERT_EQ(gst_structure_has_field(gap, "utc") != FALSE, live);
    if (!live) continue;
    EXPECT_GE(whole(gap, "utc") - 3 * GST_SECOND, before_ns);
    EXPECT_LE(whole(gap, "utc") - 3 * GST_SECOND, g_get_real_time() * GST_USECOND);
  }
}

TEST(Meta, SampledRowsAreAnEstimateWithoutPeaks) {
  GreyMeter meter("row-step=4");
  const StructurePtr meta = meter.measure(GreyMeter::frame(kBright));
  meter.end();
  GstHdrBrightnessReading reading{};
  ASSERT_TRUE(gst_hdr_brightness_reading_from_structure(meta.get(), &reading));
  EXPECT_NEAR(reading.il, kBrightIl, kIlTolerance);
  EXPECT_FALSE(reading.bt2163 || reading.has_max_rgb);
  EXPECT_FALSE(gst_structure_has_field(meter.messages("hdrbrightness-summary").at(0), "max-cll"));
}

TEST(SummaryMessage, OfAnEmptyStream) {
  Harness meter("hdrbrightness", "");
  meter.end();
  const GstStructure* summary = meter.messages("hdrbrightness-summary").at(0);
  EXPECT_EQ(whole(summary, "frames"), 0U);
  EXPECT_FALSE(gst_structure_has_field(summary, "il"));
}

TEST(SummaryMessage, ShowsDeclaredLightBesideTheMeasured) {
  GreyMeter meter("",
                  ",content-light-level=(string)1000:400,mastering-display-info=(string)"
                  "34000:16000:13250:34500:7500:3000:15635:16450:40000000:50");
  meter.play(kBright, 2);
  meter.end();
  const GstStructure* summary = meter.messages("hdrbrightness-summary").at(0);
  EXPECT_EQ(number(summary, "declared-max-cll"), 1000);
  EXPECT_EQ(number(summary, "declared-max-fall"), 400);
  EXPECT_EQ(number(summary, "mastering-peak"), 4000);
  GstVideoContentLightLevel level;
  ASSERT_TRUE(gst_video_content_light_level_from_string(
      &level, text(summary, "content-light-level").c_str()));
  EXPECT_EQ(level.max_content_light_level, 204);
  EXPECT_EQ(level.max_frame_average_light_level, 204);
}

TEST(SummaryMessage, EndProgrammeStartsAnother) {
  GreyMeter meter;
  meter.play(kDark, 5);
  meter.emit("end-programme");
  meter.play(kBright, 3);
  GstStructure* raw = nullptr;
  g_object_get(meter.element().get(), "summary", &raw, nullptr);
  const StructurePtr so_far(raw);
  EXPECT_EQ(whole(meter.messages("hdrbrightness-summary").at(0), "frames"), 5U);
  EXPECT_EQ(whole(so_far.get(), "frames"), 3U);
  EXPECT_NEAR(number(so_far, "il-min"), kBrightIl, kIlTolerance);
}

TEST(Meta, CarriesTheMetricsThatAreAskedFor) {
  GreyMeter meter("metrics=scaled+distribution power=0.5 percentiles=99.5");
  const StructurePtr meta = meter.measure(GreyMeter::frame(kBright));
  EXPECT_NEAR(number(meta, "mean-power"), std::sqrt(203.703), 0.01);
  EXPECT_NEAR(number(meta, "p99.5"), 203.703, 0.2);
  EXPECT_FALSE(gst_structure_has_field(meta.get(), "centre-mean"));
}

TEST(Meta, ASecondMeterReplacesIt) {
  Harness meters("hdrbrightness metrics=spatial ! hdrbrightness method=luma", GreyMeter::caps());
  const BufferPtr out = meters.push(GreyMeter::frame(kBright));
  EXPECT_EQ(gst_buffer_get_n_meta(out.get(), gst_meta_get_info(GST_HDR_BRIGHTNESS_META_NAME)->api),
            1U);
  const GstStructure* meta = gst_buffer_get_hdr_brightness_structure(out.get());
  EXPECT_FALSE(gst_structure_has_field(meta, "max-rgb") ||
               gst_structure_has_field(meta, "centre-mean"));
}

TEST(Meta, SurvivesConversionAndScaling) {
  Harness chain(
      "hdrbrightness ! videoconvert ! videoscale ! capsfilter "
      "caps=video/x-raw,format=RGB,width=4,height=4",
      GreyMeter::caps());
  EXPECT_NEAR(number(chain.measure(GreyMeter::frame(kBright)), "il"), kBrightIl, kIlTolerance);
}

}  // namespace
}  // namespace hdrb::test
