// Items that begin at an hdr-cue event, or at the junction signal.

#include "elements/grey_meter.h"

namespace hdrb::test {
namespace {

void send_cue(const GreyMeter& meter, const char* fields) {
  GstStructure* cue = gst_structure_new_from_string((std::string("hdr-cue,") + fields).c_str());
  ASSERT_TRUE(
      gst_harness_push_event(meter.get(), gst_event_new_custom(GST_EVENT_CUSTOM_DOWNSTREAM, cue)));
}

void begin_item(const GreyMeter& meter, const char* name) {
  g_signal_emit_by_name(meter.element().get(), "junction", name);
}

constexpr int kDim = 327;  // about 10 cd/m²

TEST(JunctionMessage, ComesWhilePlayingWithTheCueAndTheFigures) {
  GreyMeter meter("limits=jump=3");
  meter.play(kDim, 10);
  const double dim_il = number(meter.messages("hdrbrightness").back(), "il");
  send_cue(meter, "cue=break-start,cue-id=(string)4021,planned-duration=(guint64)30000000000");
  meter.play(kBright, 250);
  const auto junctions = meter.messages("hdrbrightness-junction");
  ASSERT_EQ(junctions.size(), 1U);
  EXPECT_EQ(whole(junctions[0], "frame"), 10U);
  EXPECT_EQ(text(junctions[0], "cue") + text(junctions[0], "cue-id"), "break-start4021");
  EXPECT_EQ(whole(junctions[0], "planned-duration"), 30 * GST_SECOND);
  // By BT.2163, TIL moves 1/(τ + 1) of the way at the first frame, with τ = 22 frames at 24 Hz.
  const double tau = 22.0 * 25 / 24;
  EXPECT_NEAR(number(junctions[0], "peak-stops"), (kBrightIl - dim_il) * tau / (tau + 1), 0.002);
  gboolean flagged = FALSE;
  EXPECT_TRUE(gst_structure_get_boolean(junctions[0], "flagged", &flagged) && flagged);

  meter.end();
  const auto items = meter.messages("hdrbrightness-item");
  ASSERT_EQ(items.size(), 2U);
  const GstStructure* advert =
      gst_value_get_structure(gst_structure_get_value(items[1], "summary"));
  EXPECT_EQ(whole(advert, "frames"), 250U);
  EXPECT_NEAR(number(advert, "il"), kBrightIl, kIlTolerance);
}

TEST(JunctionMessage, TheSignalNamesTheItemAndTheFirstKindOfCueWins) {
  GreyMeter meter;
  meter.play(kDim, 2);
  begin_item(meter, "Café, \"late\" \xff");
  meter.play(kBright, 2);
  send_cue(meter, "cue=discontinuity");
  send_cue(meter, "cue=break-end,planned-duration=(int)5");
  send_cue(meter, "cue=period");
  begin_item(meter, "News");
  meter.play(kDim, 2);
  begin_item(meter, nullptr);
  meter.play(kDim, 2);
  send_cue(meter, "cue=unheard-of,cue-id=7,planned-duration=soon");
  meter.play(kDim, 2);
  meter.end();
  std::vector<std::string> found;
  for (const GstStructure* junction : meter.messages("hdrbrightness-junction")) {
    const char* id = gst_structure_get_string(junction, "cue-id");
    found.push_back(std::to_string(whole(junction, "frame")) + ' ' + text(junction, "cue") + ' ' +
                    (id != nullptr ? id : "-"));
  }
  EXPECT_THAT(found, testing::ElementsAre("2 other Café, \"late\" \uFFFD", "4 break-end News",
                                          "6 other -", "8 other -"));
}

TEST(JunctionMessage, ASeekDropsTheCueOfAFlushedFrame) {
  GreyMeter meter;
  meter.play(kDim, 2);
  send_cue(meter, "cue=break-start");
  meter.flush();
  meter.play(kBright, 2);
  meter.end();
  EXPECT_THAT(meter.messages("hdrbrightness-junction"), testing::IsEmpty());
}

}  // namespace
}  // namespace hdrb::test
