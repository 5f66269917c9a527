// The table of settings, and what a Meter does with settings that are wrong.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "engine/meter.h"
#include "engine/setting_text.h"

namespace hdrb::test {
namespace {

using SettingTexts = std::map<std::string, std::string>;

std::string respelled(const char* name, const std::string& typed) {
  const Setting& setting = setting_named(name);
  return setting_text(setting, parse_setting(setting, typed));
}

TEST(SettingText, EveryDefaultAndEveryChoiceReadsBackAsItself) {
  for (const Setting& setting : setting_table()) {
    const SettingValue initial = setting.get({});
    EXPECT_EQ(parse_setting(setting, setting_text(setting, initial)), initial) << setting.name;
    for (const Setting::Choice& choice : setting.choices) {
      MeterSettings settings;
      set_from_text(settings, setting.name, choice.name);
      EXPECT_EQ(setting_text(setting, setting.get(settings)), choice.name) << setting.name;
    }
  }
}

TEST(SettingText, TakesWhatPeopleType) {
  EXPECT_EQ(respelled("transfer", "SMPTE2084"), "pq");
  EXPECT_EQ(respelled("transfer", "2"), "hlg");  // as gst-inspect numbers it
  EXPECT_EQ(respelled("metrics", "Spatial, scaled"), "scaled+spatial");
  EXPECT_EQ(respelled("metrics", "0x5"), "scaled+distribution");
  EXPECT_EQ(respelled("frame-rate", "59.94"), "60000/1001");
  EXPECT_EQ(respelled("frame-rate", "50/2"), "25/1");
  EXPECT_EQ(respelled("crop-top", "010"), "10");
  EXPECT_EQ(respelled("hlg-peak", " +2e3"), "2000");
  EXPECT_EQ(respelled("shots", "Yes"), "true");
  EXPECT_EQ(respelled("location", "A.log"), "A.log");
}

TEST(SettingText, RefusesTheRest) {
  for (const auto& [name, typed] :
       std::vector<std::pair<const char*, const char*>>{{"transfer", ""},
                                                        {"transfer", "5"},
                                                        {"metrics", "scaled+"},
                                                        {"metrics", "1024"},
                                                        {"frame-rate", "-25"},
                                                        {"frame-rate", "25/0"},
                                                        {"row-step", "0"},
                                                        {"row-step", "1.5"},
                                                        {"power", "inf"},
                                                        {"shots", "maybe"},
                                                        {"limits", "il"},
                                                        {"percentiles", "101"},
                                                        {"colour", "red"}})
    EXPECT_THROW(respelled(name, typed), std::invalid_argument) << name << '=' << typed;
}

// Its pictures are flat 10-bit greys, with every component at the same code.
class PlayingMeter : private MeterHost {
 public:
  explicit PlayingMeter(const SettingTexts& texts = {}) {
    change(texts);
    meter_.start(settings_);
  }

  void set(const SettingTexts& texts) {
    change(texts);
    meter_.change_settings(settings_);
  }

  FrameResult play(Transfer transfer, int side_px = 16) {
    VideoFrame frame{.format = {.rate_hz = 25.0}};
    frame.format.colour.tags = {transfer, Matrix::bt2020, Range::narrow, Primaries::bt2020};
    frame.picture = {.stored_width_px = side_px, .region = {0, 0, side_px, side_px}};
    frame.picture.components.fill({reinterpret_cast<const uint8_t*>(codes_.data()), 32});
    return meter_.feed(frame);
  }

  [[nodiscard]] const Conditions& conditions() const { return meter_.conditions(); }

  std::vector<Warning> warnings;

 private:
  void change(const SettingTexts& texts) {
    for (const auto& [name, text] : texts) set_from_text(settings_, name, text);
  }
  void warn(const Warning& warning) override { warnings.push_back(warning); }

  std::vector<uint16_t> codes_ = std::vector<uint16_t>(512, 512);
  MeterSettings settings_;
  Meter meter_{*this};
};

const std::vector<SettingTexts>& wrong_for_sdr() {
  static const std::vector<SettingTexts> wrong{{{"metrics", "st2094-40"}},
                                               {{"limits", "st2094-mean=1"}},
                                               {{"matrix", "ictcp"}},
                                               {{"crop-top", "16"}},
                                               {{"crop-left", "8"}, {"crop-right", "8"}},
                                               {{"sdr-black", "150"}}};
  return wrong;
}

TEST(WrongSettings, AreRefusedAtTheFirstFrame) {
  for (const SettingTexts& wrong : wrong_for_sdr())
    EXPECT_THROW(PlayingMeter(wrong).play(Transfer::bt1886), std::invalid_argument);
  EXPECT_THROW(PlayingMeter({{"limits", "max-rgb=1"}, {"row-step", "2"}}), std::invalid_argument);
}

TEST(WrongSettings, WarnOnceWhilePlayingAndKeepTheEarlierOnes) {
  for (const SettingTexts& wrong : wrong_for_sdr()) {
    SCOPED_TRACE(wrong.begin()->first);
    PlayingMeter meter({{"crop-top", "2"}, {"sdr-black", "0.1"}, {"metrics", "scaled"}});
    const FrameLight light = meter.play(Transfer::bt1886).reading.light;
    const Conditions conditions = meter.conditions();
    meter.set(wrong);
    EXPECT_EQ(meter.play(Transfer::bt1886).reading.light, light);
    EXPECT_EQ(meter.conditions(), conditions);

    meter.set({{"ilr-high", "0.9"}});  // a right one still takes effect
    meter.play(Transfer::bt1886);
    EXPECT_EQ(meter.conditions().programme.thresholds.ilr_high, 0.9);
    ASSERT_EQ(meter.warnings.size(), 1U);
    EXPECT_THAT(meter.warnings[0].properties, testing::Contains(wrong.begin()->first));
  }
}

TEST(WrongSettings, ALimitComesBackWithTheRowsThatItNeeds) {
  PlayingMeter meter(SettingTexts{{"row-step", "4"}});
  meter.play(Transfer::pq);
  meter.set({{"limits", "max-rgb=1"}});
  EXPECT_THAT(meter.play(Transfer::pq).reading.alarms.breached, testing::IsEmpty());
  meter.set({{"row-step", "1"}});
  EXPECT_THAT(meter.play(Transfer::pq).reading.alarms.breached, testing::ElementsAre("max-rgb"));
  meter.set({{"row-step", "4"}});  // now the limit is the earlier setting
  EXPECT_THAT(meter.play(Transfer::pq).reading.alarms.breached, testing::ElementsAre("max-rgb"));
  ASSERT_EQ(meter.warnings.size(), 2U);
  EXPECT_THAT(meter.warnings[0].message, testing::EndsWith("goes on with limits=none."));
  EXPECT_THAT(meter.warnings[1].message, testing::EndsWith("goes on with row-step=1."));
}

TEST(WrongSettings, ThoseThatAnAdvertDoesNotSuitAreSetAsideForIt) {
  PlayingMeter meter({{"metrics", "st2094-40"}, {"crop-top", "10"}});
  const FrameLight programme = meter.play(Transfer::pq).reading.light;
  // BT.1886 with a black of 0, at (512 - 64) / 876 of white.
  EXPECT_NEAR(meter.play(Transfer::bt1886, 8).reading.light.mean_nits,
              100.0 * std::pow(448.0 / 876.0, 2.4), 0.02);
  EXPECT_EQ(meter.warnings.size(), 2U);
  EXPECT_EQ(meter.play(Transfer::pq).reading.light.metrics, programme.metrics);
  EXPECT_EQ(meter.conditions().height_px, 6);
}

}  // namespace
}  // namespace hdrb::test
