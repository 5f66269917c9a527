// Which frame rate TIL uses, and when it restarts.

#include "elements/grey_meter.h"

namespace hdrb::test {
namespace {

constexpr GstClockTime kNone = GST_CLOCK_TIME_NONE;

// The rate that explains the step in TIL from a dark frame to a bright one.
double rate_used_hz(
    GreyMeter& meter, GstClockTime first, GstClockTime second,
    const std::function<void()>& between = [] {}) {
  const double before = number(meter.measure(GreyMeter::frame(kDark), first), "til");
  between();
  const StructurePtr meta = meter.measure(GreyMeter::frame(kBright), second);
  return ((number(meta, "il") - before) / (number(meta, "til") - before) - 1) * 24 / 22;
}

TEST(FrameRate, ComesFromTimestampsCapsOrTheProperty) {
  struct Case {
    const char* caps_rate;
    const char* properties;
    GstClockTime first;
    GstClockTime second;
    double hz;
    bool warns = false;
  };
  for (const Case& stream : std::vector<Case>{{"30/1", "", 0, 33 * GST_MSECOND, 30},
                                              {"30/1", "", 0, 100 * GST_MSECOND, 10},
                                              {"0/1", "", 0, 20 * GST_MSECOND, 50},
                                              {"30/1", "", kNone, kNone, 30},
                                              {"30/1", "", GST_SECOND, GST_SECOND, 30},
                                              {"30/1", "", GST_SECOND, 0, 30},
                                              {"0/1", "", kNone, kNone, 25, true},
                                              {"705600000/1", "", 0, 1, 25, true},
                                              {"705600000/1", "frame-rate=60/1", 0, 1, 60}}) {
    GreyMeter meter(stream.properties, std::string(",framerate=") + stream.caps_rate);
    EXPECT_NEAR(rate_used_hz(meter, stream.first, stream.second), stream.hz, 1e-6);
    meter.measure(GreyMeter::frame(kDark), stream.second);
    ASSERT_EQ(meter.warnings().size(), stream.warns ? 1U : 0U) << stream.caps_rate;
    EXPECT_THAT(meter.warnings(), testing::Each(testing::HasSubstr("'frame-rate'")));
  }
}

TEST(FrameRate, AGapIsTimeThatPasses) {
  GreyMeter meter;
  const auto gap = [&] {
    gst_harness_push_event(meter.get(), gst_event_new_gap(40 * GST_MSECOND, 960 * GST_MSECOND));
  };
  EXPECT_NEAR(rate_used_hz(meter, 0, GST_SECOND, gap), 1, 1e-6);
  EXPECT_EQ(meter.messages("hdrbrightness").size(), 2U);
}

TEST(FrameRate, ReversePlayGoesByRunningTime) {
  GreyMeter meter;
  GstSegment segment = time_segment();
  segment.rate = -2;
  segment.stop = GST_SECOND;
  meter.send_segment(segment);
  EXPECT_NEAR(rate_used_hz(meter, 960 * GST_MSECOND, 920 * GST_MSECOND), 50, 1e-6);
}

TEST(FrameRate, ASegmentInBytesFallsBackToTheCaps) {
  GreyMeter meter("", ",framerate=30/1");
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_BYTES);
  meter.send_segment(segment);
  EXPECT_NEAR(rate_used_hz(meter, 0, GST_SECOND), 30, 1e-6);
  EXPECT_EQ(whole(meter.messages("hdrbrightness").back(), "running-time"), kNone);
}

TEST(Til, CarriesOnAcrossAJunction) {
  GreyMeter meter;
  const auto junction = [&] {
    gst_harness_push_event(meter.get(), gst_event_new_stream_start("next"));
    GstSegment segment = time_segment();
    segment.base = 40 * GST_MSECOND;
    meter.send_segment(segment);
    meter.emit("end-programme");
  };
  EXPECT_NEAR(rate_used_hz(meter, 0, 0, junction), 25, 1e-6);
  BufferPtr discont = GreyMeter::frame(kBright);
  GST_BUFFER_FLAG_SET(discont.get(), GST_BUFFER_FLAG_DISCONT);
  EXPECT_GT(number(meter.measure(std::move(discont)), "ilr"), 0.99);
}

TEST(Til, RestartsOnASeekAResetAndReady) {
  GreyMeter meter;
  const auto frame_after = [&](const std::function<void()>& restart) {
    meter.play(kDark, 3);
    restart();
    const StructurePtr meta = meter.measure(GreyMeter::frame(kBright));
    EXPECT_EQ(number(meta, "ilr"), 0.5);
    return whole(meta.get(), "frame");
  };
  EXPECT_EQ(frame_after([&] { meter.flush(); }), 3U);
  EXPECT_EQ(frame_after([&] { meter.emit("reset"); }), 0U);
  EXPECT_EQ(frame_after([&] { meter.restart_from_ready(); }), 0U);
}

TEST(Til, FollowsItsTimeConstantsAndFloor) {
  GreyMeter meter("rise-tau=24 fall-tau=48 black-floor=0.25");
  EXPECT_EQ(number(meter.measure(GreyMeter::frame(kDark)), "til"), -2);
  const double risen = -2 + (kBrightIl + 2) / 26;
  EXPECT_NEAR(number(meter.measure(GreyMeter::frame(kBright)), "til"), risen, 1e-4);
  EXPECT_NEAR(number(meter.measure(GreyMeter::frame(kDark)), "til"), risen + (-2 - risen) / 51,
              1e-4);
}

}  // namespace
}  // namespace hdrb::test
