// The C library's calls, used rightly and wrongly.

#include "doors/c_meter.h"

#include <gmock/gmock.h>

#include <limits>
#include <thread>

namespace hdrb {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// PQ's signals 0.25 and 0.75, which ST 2084 puts at 5.154 and 983.4 cd/m².
constexpr int kQuarterCode = 283;
constexpr int kThreeQuartersCode = 721;

double number_in(const HdrbRecord* record, const char* field) {
  double value = -99.0;
  EXPECT_EQ(hdrb_record_get(record, field, &value), 0) << field;
  return value;
}

double frames_in_summary(const CMeter& meter) {
  const HdrbRecord* summary = nullptr;
  EXPECT_EQ(hdrb_meter_summary(meter.get(), &summary), 0);
  return number_in(summary, "frames");
}

TEST(CMeterTest, ACutGivesAJumpThatTheEndCloses) {
  const CMeter meter;
  for (const int code : {kQuarterCode, kQuarterCode, kThreeQuartersCode})
    meter.feed(grey_picture(code));
  EXPECT_NEAR(meter.field("mean-luminance"), 983.4, 0.7);
  EXPECT_EQ(meter.field("frame"), 2);
  EXPECT_EQ(meter.field("bt2163"), 1);
  EXPECT_EQ(meter.field("stream-time"), -1);
  EXPECT_STREQ(hdrb_record_name(hdrb_meter_next_event(meter.get())), "jump");
  EXPECT_EQ(hdrb_meter_next_event(meter.get()), nullptr);

  ASSERT_EQ(hdrb_meter_finish(meter.get()), 0);
  const HdrbRecord* jump = hdrb_meter_next_event(meter.get());
  EXPECT_STREQ(hdrb_record_name(jump), "jump-end");
  // In one frame at 25 Hz, TIL closes 1 / (22 · 25/24 + 1) of the step of 7.576 stops.
  EXPECT_NEAR(number_in(jump, "peak-stops"), 7.259, 0.003);
  const char* text = nullptr;
  ASSERT_EQ(hdrb_record_get_text(jump, "direction", &text), 0);
  EXPECT_STREQ(text, "brighter");
  ASSERT_EQ(hdrb_record_json(jump, &text), 0);
  EXPECT_THAT(text, HasSubstr(R"("direction":"brighter")"));
  EXPECT_EQ(frames_in_summary(meter), 3);
  EXPECT_THAT(meter.warnings(), ElementsAre());

  const LaidOutPicture next = grey_picture(kQuarterCode);
  EXPECT_EQ(hdrb_meter_feed(meter.get(), &next.picture), -1);
  EXPECT_THAT(meter.error(), HasSubstr("has finished"));
  ASSERT_EQ(hdrb_meter_reset(meter.get()), 0);
  meter.feed(next);
  EXPECT_EQ(meter.field("ilr"), 0.5);
  EXPECT_EQ(frames_in_summary(meter), 1);
}

TEST(CMeterTest, TheEyeStaysAdaptedFromOneProgrammeToTheNext) {
  const CMeter meter;
  meter.feed(grey_picture(kQuarterCode));
  const HdrbRecord* summary = nullptr;
  ASSERT_EQ(hdrb_meter_end_programme(meter.get(), &summary), 0);
  EXPECT_NEAR(number_in(summary, "max-cll"), 5.154, 0.005);
  EXPECT_EQ(frames_in_summary(meter), 0);
  meter.feed(grey_picture(kThreeQuartersCode));
  EXPECT_GT(meter.field("ilr"), 0.9);
}

TEST(CMeterTest, AJunctionGivesItsJumpAndEachItemsSummary) {
  const CMeter meter;
  meter.feed(grey_picture(kQuarterCode));
  ASSERT_EQ(hdrb_meter_junction(meter.get(), "advert"), 0);
  for (int frame = 0; frame < 2; ++frame) meter.feed(grey_picture(kThreeQuartersCode));
  ASSERT_EQ(hdrb_meter_finish(meter.get()), 0);
  std::vector<double> item_frames;
  std::vector<std::string> cues;
  while (const HdrbRecord* event = hdrb_meter_next_event(meter.get())) {
    const std::string kind = hdrb_record_name(event);
    if (kind == "item") item_frames.push_back(number_in(event, "summary/frames"));
    if (kind != "junction") continue;
    EXPECT_NEAR(number_in(event, "peak-stops"), 7.259, 0.003);
    const char* id = "";
    EXPECT_EQ(hdrb_record_get_text(event, "cue-id", &id), 0);
    cues.emplace_back(id);
  }
  EXPECT_THAT(cues, ElementsAre("advert"));
  EXPECT_THAT(item_frames, ElementsAre(1, 2));
}

TEST(CMeterTest, AHoleInTheTimesIsAGap) {
  const CMeter meter;
  LaidOutPicture grey = grey_picture(kQuarterCode);
  for (const int64_t time_ns : {0LL, 3'040'000'000LL}) {
    grey.picture.time = time_ns;
    meter.feed(grey);
  }
  EXPECT_EQ(number_in(hdrb_meter_next_event(meter.get()), "gap-duration"), 3e9);
}

TEST(CMeterTest, UnstatedTagsWarnOnceAndDeclaredLightServesALimit) {
  CMeter meter;
  meter.tags = {};
  meter.tags.max_cll = 4.0;
  ASSERT_EQ(hdrb_meter_set_tags(meter.get(), &meter.tags), 0);
  meter.set("limits", "max-rgb=declared");
  meter.feed(grey_picture(kThreeQuartersCode));
  meter.feed(grey_picture(kThreeQuartersCode));
  EXPECT_THAT(meter.warnings(), ElementsAre(HasSubstr("does not state its transfer")));
  EXPECT_EQ(number_in(hdrb_meter_next_event(meter.get()), "limit"), 4.0);
}

TEST(CMeterTest, SettingsThatClashFailTheFirstPictureAndOnlyWarnLater) {
  const CMeter meter;
  const LaidOutPicture grey = grey_picture(kQuarterCode);
  meter.set("crop-left", "32");
  EXPECT_EQ(hdrb_meter_feed(meter.get(), &grey.picture), -1);
  EXPECT_THAT(meter.error(), HasSubstr("leave nothing"));
  meter.set("crop-left", "2");
  meter.feed(grey);
  meter.set("crop-left", "32");
  meter.feed(grey);
  EXPECT_THAT(meter.warnings(), ElementsAre(HasSubstr("crop-left=2")));
  EXPECT_EQ(frames_in_summary(meter), 2);
}

TEST(CMeterTest, EventsThatNobodyTakesAreBounded) {
  const CMeter meter;
  meter.set("limits", "max-rgb=100");
  const std::array pictures{grey_picture(kQuarterCode), grey_picture(kThreeQuartersCode)};
  for (int frame = 0; frame < 4200; ++frame) meter.feed(pictures[frame % 2]);
  int events = 0;
  while (hdrb_meter_next_event(meter.get()) != nullptr) ++events;
  EXPECT_EQ(events, 4096);
  EXPECT_THAT(meter.warnings(), ElementsAre(HasSubstr("the oldest are lost")));
}

TEST(CMeterTest, AWrongPictureIsRefusedWithItsCause) {
  using Limits = std::numeric_limits<ptrdiff_t>;
  const std::vector<std::pair<std::function<void(HdrbPicture&)>, const char*>> faults{
      {[](HdrbPicture& p) { p.format = nullptr; }, "format is null"},
      {[](HdrbPicture& p) { p.format = "gbrpf32le"; }, "'gbrpf32le' is not supported"},
      {[](HdrbPicture& p) { p.format = "\xff"; }, "'\uFFFD' is not supported"},
      {[](HdrbPicture& p) { p.width = 0; }, "is 0x16"},
      {[](HdrbPicture& p) { p.height = -16; }, "is 32x-16"},
      {[](HdrbPicture& p) { p.width = 16385; }, "from 1 to 16384"},
      {[](HdrbPicture& p) { p.height = std::numeric_limits<int>::min(); }, "from 1 to 16384"},
      {[](HdrbPicture& p) { p.planes[2] = nullptr; }, "plane 2, which is null"},
      {[](HdrbPicture& p) { p.strides[0] = 0; }, "plane 0 is 0 bytes"},
      {[](HdrbPicture& p) { p.strides[0] = 32; }, "has 64"},
      {[](HdrbPicture& p) { p.strides[1] = -31; }, "has 32"},
      {[](HdrbPicture& p) { p.strides[1] = Limits::max(); }, "too long"},
      {[](HdrbPicture& p) { p.strides[1] = Limits::min(); }, "too long"}};
  const CMeter meter;
  const LaidOutPicture grey = grey_picture(kQuarterCode);
  for (const auto& [spoil, cause] : faults) {
    HdrbPicture picture = grey.picture;
    spoil(picture);
    EXPECT_EQ(hdrb_meter_feed(meter.get(), &picture), -1) << cause;
    EXPECT_THAT(meter.error(), HasSubstr(cause));
  }
  meter.feed(grey);
  EXPECT_EQ(meter.field("frame"), 0);
}

TEST(CMeterTest, ExtremeTimesAreMeasured) {
  const CMeter meter;
  LaidOutPicture grey = grey_picture(kQuarterCode);
  const std::array<int64_t, 4> extremes{INT64_MIN, INT64_MAX, 0, 1};
  for (const int64_t time_ns : extremes) {
    for (const int64_t duration_ns : extremes) {
      grey.picture.time = time_ns;
      grey.picture.duration = duration_ns;
      meter.feed(grey);
      EXPECT_EQ(meter.field("ilr"), 0.5);
    }
  }
  EXPECT_EQ(frames_in_summary(meter), 16);
}

TEST(CMeterTest, WrongArgumentsAreRefusedWithTheirCause) {
  CMeter meter;
  HdrbMeter* const own = meter.get();
  const auto expect_refusal = [&](int result, const char* cause) {
    EXPECT_EQ(result, -1) << cause;
    EXPECT_THAT(meter.error(), HasSubstr(cause));
  };
  double value = 0.0;
  const char* text = nullptr;
  const LaidOutPicture grey = grey_picture(kQuarterCode);
  EXPECT_EQ(meter.error(), "");
  expect_refusal(hdrb_meter_get(own, "il", &value), "no picture");
  expect_refusal(hdrb_meter_set(own, "colour", "red"), "colour");
  expect_refusal(hdrb_meter_set(own, "transfer", std::string(1 << 20, 'x').c_str()), "transfer");
  expect_refusal(hdrb_meter_set(own, nullptr, "pq"), "'property' is null");
  expect_refusal(hdrb_meter_set(own, "transfer", nullptr), "'value' is null");
  expect_refusal(hdrb_meter_set_tags(own, nullptr), "'tags' is null");
  meter.tags.frame_rate = std::numeric_limits<double>::quiet_NaN();
  expect_refusal(hdrb_meter_set_tags(own, &meter.tags), "frame_rate");
  expect_refusal(hdrb_meter_feed(own, nullptr), "'picture' is null");
  expect_refusal(hdrb_meter_summary(own, nullptr), "'summary' is null");
  meter.set("location", "/dev/null/a.log");
  expect_refusal(hdrb_meter_feed(own, &grey.picture), "cannot open the log");
  meter.set("location", "");

  meter.feed(grey);
  expect_refusal(hdrb_meter_set(own, "location", "a.log"), "once the meter has started");
  expect_refusal(hdrb_meter_get(own, "loudness", &value), "no field 'loudness'");
  expect_refusal(hdrb_meter_get(own, "transfer", &value), "not a number");
  expect_refusal(hdrb_meter_get(own, nullptr, &value), "'field' is null");
  expect_refusal(hdrb_meter_get(own, "il", nullptr), "'value' is null");
  const HdrbRecord* summary = nullptr;
  ASSERT_EQ(hdrb_meter_summary(own, &summary), 0);
  expect_refusal(hdrb_record_get_text(summary, "il", &text), "not text");
  expect_refusal(hdrb_record_json(summary, nullptr), "'json' is null");

  for (const int result :
       {hdrb_meter_set(nullptr, "transfer", "pq"), hdrb_meter_set_tags(nullptr, &meter.tags),
        hdrb_meter_feed(nullptr, &grey.picture), hdrb_meter_get(nullptr, "il", &value),
        hdrb_meter_summary(nullptr, &summary), hdrb_meter_end_programme(nullptr, nullptr),
        hdrb_meter_finish(nullptr), hdrb_meter_reset(nullptr), hdrb_record_json(nullptr, &text),
        hdrb_record_get(nullptr, "il", &value), hdrb_record_get_text(nullptr, "il", &text)})
    EXPECT_EQ(result, -1);
  EXPECT_EQ(hdrb_meter_next_event(nullptr), nullptr);
  EXPECT_EQ(hdrb_meter_next_warning(nullptr), nullptr);
  EXPECT_EQ(hdrb_record_name(nullptr), nullptr);
  EXPECT_STREQ(hdrb_meter_error(nullptr), "'meter' is null");
  hdrb_meter_free(nullptr);
}

TEST(CMeterTest, MetersOnSeparateThreadsGiveWhatEachGivesAlone) {
  const auto last_til = [](int index) {
    const CMeter meter;
    meter.set("n-threads", index % 2 == 0 ? "1" : "2");
    for (int frame = 0; frame < 100; ++frame) meter.feed(grey_picture(200 + 100 * index + frame));
    return meter.field("til");
  };
  std::array<double, 4> together{};
  std::vector<std::thread> threads;
  threads.reserve(together.size());
  for (int i = 0; i < 4; ++i) threads.emplace_back([&, i] { together[i] = last_til(i); });
  for (std::thread& thread : threads) thread.join();
  EXPECT_THAT(together, ElementsAre(last_til(0), last_til(1), last_til(2), last_til(3)));
}

}  // namespace
}  // namespace hdrb
