#include <gmock/gmock.h>

#include <set>

#include "colour/transfer.h"
#include "pixels/instruction_set.h"
#include "support/agreement.h"
#include "support/converter_harness.h"
#include "support/forced_instruction_set.h"
#include "support/harness.h"
#include "support/video_buffers.h"

namespace hdrb::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Mapper : public ConverterHarness {
 public:
  Mapper(const std::string& properties, const std::string& caps, const std::string& format = "RGBx",
         const std::string& before = "")
      : ConverterHarness(before + "hdrdisplaymap " + properties, caps, format) {}
};

std::string pq_caps(int width = 16, int height = 16, const std::string& more = "") {
  return video_caps("I420_10LE", width, height, kPq, more);
}
double grey_code_nits(int code) { return pq_eotf((code - 64) / 876.0); }
Codes first_pixel(const CodedPicture& picture) {
  return {picture.at(0, 0, 0), picture.at(1, 0, 0), picture.at(2, 0, 0)};
}
size_t level_count(const CodedPicture& picture) {
  return std::set(picture.planes[0].begin(), picture.planes[0].end()).size();
}

// The mean light of a grey picture on a 100 cd/m² BT.1886 screen.
double shown_nits(const CodedPicture& picture, double black_code = 0, double span_codes = 255) {
  double sum = 0;
  for (const uint16_t code : picture.planes[0])
    sum += 100 * std::pow((code - black_code) / span_codes, 2.4);
  return sum / static_cast<double>(picture.planes[0].size());
}

constexpr int kHalfNitCode = 168;
constexpr int kEightyNitCode = 489;

TEST(Clip, GreysKeepTheirLight) {
  Mapper rgb("tone-map=clip", pq_caps());
  Mapper yuv("tone-map=clip", pq_caps(), "I420");
  Mapper coarse("tone-map=clip bits=5", pq_caps());
  for (int code = kHalfNitCode; code <= kEightyNitCode; ++code) {
    const double stops = std::log2(grey_code_nits(code));
    ASSERT_NEAR(std::log2(shown_nits(rgb.convert({code, 512, 512}))), stops, 0.03) << code;
    ASSERT_NEAR(std::log2(shown_nits(yuv.convert({code, 512, 512}), 16, 219)), stops, 0.03) << code;
    ASSERT_NEAR(std::log2(shown_nits(coarse.convert({code, 512, 512}))), stops, 0.1) << code;
  }
}

TEST(Clip, WithoutDitherIsTheNearestLight) {
  Mapper mapper("tone-map=clip bits=4 dither=none", pq_caps(2, 2));
  for (int code = 64; code <= 940; ++code) {
    const auto miss = [&](int level) {
      return std::abs(100 * std::pow(level / 15.0, 2.4) - grey_code_nits(code));
    };
    const int got = mapper.convert({code, 512, 512}).at(0, 0, 0);
    ASSERT_EQ(got % 17, 0);
    for (int level = 0; level < 16; ++level)
      ASSERT_LE(miss(got / 17), miss(level) + 0.001 * grey_code_nits(code)) << code;
  }
}

TEST(Clip, TheRoomsLightCountsAsLight) {
  // 2 cd/m² is reflected, so the screen gives 2 less.
  Mapper mapper("tone-map=clip ambient=314.159 reflectance=0.02", pq_caps());
  EXPECT_NEAR(shown_nits(mapper.convert({327, 512, 512})), grey_code_nits(327) - 2, 0.05);
}

TEST(Mapping, IsMonotonicAndEndsOnTheTargetsEnds) {
  for (const char* colorimetry : {kPq, kHlg}) {
    for (const char* properties : {"", "tone-map=clip", "bits=4",
                                   "curve=srgb black=0.3 ambient=200", "bits=4 white=40 black=4"}) {
      SCOPED_TRACE(std::string(colorimetry) + " " + properties);
      Mapper mapper(properties, video_caps("I420_10LE", 16, 16, colorimetry));
      double before = 0;
      for (int code = 0; code < 1024; ++code) {
        const double nits = shown_nits(mapper.convert({code, 512, 512}));
        ASSERT_GE(nits, before) << code;
        if (code <= 64) {
          ASSERT_EQ(nits, 0) << code;
        } else if (code >= 940) {
          ASSERT_EQ(nits, 100) << code;
        }
        before = nits;
      }
    }
  }
}

// BT.709 light of (400, 100, 25), in BT.2020 primaries, as 16-bit PQ G′B′R′.
Codes bright_orange() {
  const auto code = [](double red, double green, double blue) {
    return static_cast<int>(65535 * pq_inverse_eotf(400 * red + 100 * green + 25 * blue));
  };
  return {code(0.0691, 0.9195, 0.0114), code(0.0164, 0.0880, 0.8956), code(0.6274, 0.3293, 0.0433)};
}

TEST(Colour, TheRollOffKeepsHue) {
  const Codes gbr =
      first_pixel(Mapper("dither=none", video_caps("ARGB64", 2, 2, "1:1:14:7"), "GBR_10LE")
                      .convert(bright_orange()));
  EXPECT_GT(gbr[2], 1000);
  EXPECT_NEAR(std::pow(1.0 * gbr[0] / gbr[2], 2.4), 1 / 4.0, 0.002);
  EXPECT_NEAR(std::pow(1.0 * gbr[1] / gbr[2], 2.4), 1 / 16.0, 0.001);
}

TEST(Colour, OutsideTheGamutNeverWraps) {
  for (const char* properties : {"", "tone-map=clip"}) {
    Mapper mapper(properties, video_caps("GBR_10LE", 2, 2, "1:1:14:7"));
    EXPECT_EQ(first_pixel(mapper.convert({1023, 0, 0})), (Codes{255, 0, 0}));
    EXPECT_EQ(first_pixel(mapper.convert({0, 1023, 0})), (Codes{0, 255, 0}));
    EXPECT_EQ(first_pixel(mapper.convert({0, 0, 1023})), (Codes{0, 0, 255}));
  }
}

TEST(Output, EveryFormatAndCurveIsWhatItsTagsSay) {
  const std::string caps = video_caps("ARGB64", 33, 7, "1:1:14:7");
  for (const char* format :
       {"I420", "NV12", "BGRx", "RGBx", "xRGB", "xBGR", "BGRA", "RGBA", "ARGB", "ABGR", "RGB",
        "BGR", "GBR", "I420_10LE", "P010_10LE", "GBR_10LE", "BGR10A2_LE", "RGB10A2_LE"}) {
    for (const char* curve : {"bt1886", "srgb", "pq"}) {
      Harness chain(std::string("hdrdisplaymap tone-map=clip white=500 curve=") + curve +
                        " ! capsfilter caps=video/x-raw,format=" + format +
                        " ! hdrbrightness sdr-white=500",
                    caps);
      const StructurePtr meta = chain.measure(flat_buffer(bright_orange(), caps));
      EXPECT_NEAR(number(meta, "il"), std::log2(0.2126 * 400 + 0.7152 * 100 + 0.0722 * 25), 0.03)
          << format << " " << curve;
      EXPECT_EQ(text(meta.get(), "transfer"), curve);
      EXPECT_THAT(chain.warnings(), testing::IsEmpty());
    }
  }
}

TEST(Output, AlphaIsOpaque) {
  EXPECT_EQ(
      bytes_of(
          Mapper("", pq_caps(1, 1), "RGBA").push(flat_buffer({64, 512, 512}, pq_caps(1, 1))).get()),
      (std::vector<uint8_t>{0, 0, 0, 255}));
}

TEST(Output, DropsTheHdrCapsAndKeepsTheMeta) {
  const std::string caps = pq_caps(16, 16, ",framerate=25/1,content-light-level=(string)1000:400");
  Harness chain("hdrbrightness ! hdrdisplaymap", caps);
  EXPECT_NEAR(number(chain.measure(flat_buffer({573, 512, 512}, caps)), "il"), 7.67032,
              kIlTolerance);
  EXPECT_THAT(chain.output_caps(), testing::AllOf(HasSubstr("bt709"), HasSubstr("25/1"),
                                                  testing::Not(HasSubstr("content-light-level"))));
}

TEST(Output, FollowsAChangeOfCurveWhilePlaying) {
  Mapper mapper("tone-map=clip dither=none", pq_caps());
  mapper.convert({64, 512, 512});
  mapper.set("curve", "pq", "hdrdisplaymap");
  EXPECT_EQ(mapper.convert({64 + 219, 512, 512}).at(0, 0, 0), 64);
  EXPECT_THAT(mapper.output_caps(), HasSubstr("1:1:14:7"));
}

TEST(Output, ChromaStaysWithinItsField) {
  const std::string caps = video_caps("GBR_10LE", 4, 8, "1:1:14:7", ",interlace-mode=interleaved");
  const CodedPicture source =
      picture_for(caps).paint([](int c, int, int y) { return c == 1 + y % 2 ? 1023 : 0; });
  const std::vector<uint8_t> bytes =
      bytes_of(Mapper("", caps, "I420").push(to_buffer(source, caps)).get());
  const uint8_t* cb = &bytes[32];  // rows of four bytes: blue's field, then red's
  EXPECT_THAT((std::array{cb[0], cb[4], cb[8], cb[12]}), ElementsAre(240, 102, 240, 102));
}

TEST(Input, EveryFormatOfTheMeter) {
  for (const GstVideoFormat format : packable_formats()) {
    const std::string caps = video_caps(gst_video_format_to_string(format), 7, 5, kHlg);
    const CodedPicture shape = picture_for(caps);
    const bool rgb = GST_VIDEO_FORMAT_INFO_IS_RGB(gst_video_format_get_info(format));
    const auto white = [&](int c) {
      return rgb || c == 0 ? (1 << shape.bits[c]) - 1 : 1 << (shape.bits[c] - 1);
    };
    EXPECT_EQ(shown_nits(Mapper("", caps).convert({white(0), white(1), white(2)})), 100) << caps;
  }
}

TEST(Input, AlternateFields) {
  const std::string caps = pq_caps(16, 16, ",framerate=25/1,interlace-mode=alternate");
  Harness chain("hdrdisplaymap ! hdrbrightness", caps);
  BufferPtr field = flat_buffer({940, 512, 512}, pq_caps(16, 8));
  GST_BUFFER_FLAG_SET(field.get(), GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD);
  EXPECT_NEAR(number(chain.measure(std::move(field)), "mean-luminance"), 100, 0.1);
}

TEST(Input, FollowsTheMetersOverrides) {
  const CodedPicture source = CodedPicture(16, 16).noise(1);
  EXPECT_EQ(Mapper("", video_caps("I420_10LE", 16, 16, "bt2020-10"), "RGBx",
                   "hdrbrightness transfer=hlg ! ")
                .convert(source)
                .planes,
            Mapper("", video_caps("I420_10LE", 16, 16, kHlg)).convert(source).planes);
}

TEST(Input, AWarningOfAGuessSaysThatItsPropertiesAreTheMeters) {
  Mapper mapper("", video_caps("I420_10LE", 16, 16, "bt2020-10"));
  for (int frame = 0; frame < 2; ++frame) mapper.convert({502, 512, 512});
  EXPECT_THAT(mapper.warnings(), ElementsAre(testing::AllOf(HasSubstr("transfer=hlg"),
                                                            HasSubstr("hdrbrightness before"))));
}

TEST(Input, ThePeakComesFromCredibleCaps) {
  const auto shown = [](const std::string& properties, const std::string& declared,
                        size_t warning_count = 0) {
    Mapper mapper(
        properties,
        pq_caps(16, 16, declared.empty() ? "" : ",content-light-level=(string)" + declared));
    mapper.convert({600, 512, 512});
    EXPECT_EQ(mapper.warnings().size(), warning_count);
    return shown_nits(mapper.convert({600, 512, 512}));
  };
  EXPECT_EQ(shown("", "4000:100"), shown("source-peak=4000", "500:100"));
  EXPECT_LT(shown("", "4000:100"), shown("", ""));
  EXPECT_EQ(shown("", "1:1", 1), shown("source-peak=1000", ""));
}

TEST(Sdr, IsShownAsItIsInAMixedChannel) {
  const std::string sdr = video_caps("I420", 18, 10, "bt709");
  Harness mapper("hdrdisplaymap", pq_caps());
  ASSERT_TRUE(mapper.push(flat_buffer({573, 512, 512}, pq_caps())));
  mapper.set_caps(sdr);
  const CodedPicture source = picture_for(sdr).noise(1);
  EXPECT_EQ(from_buffer(mapper.push(to_buffer(source, sdr)).get(), mapper.output_caps()).planes,
            source.planes);

  Mapper to_rgb("white=250 black=0.2 ambient=100", sdr);
  for (int code = 16; code <= 235; ++code)
    ASSERT_NEAR(to_rgb.convert({code, 128, 128}).at(0, 0, 0), (code - 16) * 255 / 219.0, 0.6);
}

TEST(Dither, IsLeftOutWhereTheStepIsInvisible) {
  // From 16 bits to 10, on a screen whose steps are 1% at 3 cd/m² and 0.25% at 95.
  Mapper mapper("tone-map=clip", video_caps("GRAY16_LE", 16, 16, "1:1:14:7"), "GBR_10LE");
  const auto most_levels = [&](double nits) {
    size_t most = 0;
    for (int i = 0; i < 20; ++i)
      most = std::max(
          most,
          level_count(mapper.convert({static_cast<int>(65535 * pq_inverse_eotf(nits)) + i, 0, 0})));
    return most;
  };
  EXPECT_EQ(most_levels(3), 2U);
  EXPECT_EQ(most_levels(95), 1U);
}

TEST(Dither, IsTheSameForEveryRunAndThreadCount) {
  const CodedPicture source =
      CodedPicture(70, 200, k420, 8).noise(1, {100, 127, 127}, {102, 129, 129});
  const std::string caps = video_caps("I420", 70, 200, kPq);
  for (const std::string properties : {"bits=5", ""}) {
    Mapper one(properties, caps, "I420");
    const CodedPicture first = one.convert(source);
    EXPECT_EQ(one.convert(source).planes, first.planes);
    EXPECT_EQ(Mapper(properties + " n-threads=3", caps, "I420").convert(source).planes,
              first.planes);
  }
}

TEST(Decontour, AddsLevelsToARampAndLeavesAnEdgeAlone) {
  const std::string caps = video_caps("I420", 256, 256, kPq);
  Mapper with("", caps, "GBR_10LE");
  Mapper without("decontour=false", caps, "GBR_10LE");
  for (const bool across : {true, false}) {
    const CodedPicture ramp = picture_for(caps).paint(
        [&](int c, int x, int y) { return c == 0 ? 90 + (across ? x : y) / 32 : 128; });
    EXPECT_EQ(level_count(without.convert(ramp)), 8U);
    EXPECT_GT(level_count(with.convert(ramp)), 32U);
  }
  for (const int step : {2, 40}) {
    const CodedPicture edges =
        picture_for(caps).fill({90, 128, 128}).fill_luma({101, 60, 50, 9}, 90 + step);
    EXPECT_EQ(with.convert(edges).planes, without.convert(edges).planes) << step;
  }
}

TEST(InstructionSets, AgreeWithinACodeAtEveryWidth) {
  for (int width = 1; width <= 40; ++width) {
    const std::string caps = video_caps("I420", width, 5, width % 2 == 0 ? kPq : kHlg);
    const CodedPicture source = picture_for(caps).noise(width, {90, 126, 126}, {93, 130, 130});
    const CodedPicture best = Mapper("", caps, "I420_10LE").convert(source);
    for (const InstructionSet set : available_instruction_sets()) {
      const ForcedInstructionSet forced(set);
      const CodedPicture got = Mapper("", caps, "I420_10LE").convert(source);
      for (int c = 0; c < 3; ++c) {
        for (size_t i = 0; i < got.planes[c].size(); ++i)
          ASSERT_NEAR(got.planes[c][i], best.planes[c][i], 1) << name_of(set) << " at " << width;
      }
    }
  }
}

TEST(MapFaults, AreErrorsThatNameTheCause) {
  for (const auto& [properties, cause] : {std::pair("black=100", "'black' must be below"),
                                          {"bits=2", "'bits'"},
                                          {"bits=10", "10-bit output"},
                                          {"", "too short"}}) {
    Mapper mapper(properties, pq_caps());
    EXPECT_FALSE(mapper.push(flat_buffer({}, pq_caps(16, *properties == '\0' ? 8 : 16))));
    EXPECT_THAT(mapper.errors(), ElementsAre(HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace hdrb::test
