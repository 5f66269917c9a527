// The colours are read back from the output's pixels.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "colour/linear_algebra.h"
#include "measure/reference.h"
#include "pixels/instruction_set.h"
#include "support/changed_region.h"
#include "support/converter_harness.h"
#include "support/forced_instruction_set.h"
#include "support/harness.h"
#include "support/video_buffers.h"

namespace hdrb::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* kElement = "hdrfalsecolour";

// As the manual lists them.
constexpr unsigned kViolet = 0x5500c0;
constexpr unsigned kBlue = 0x0080d4;
constexpr unsigned kLightBlue = 0x50c8f8;
constexpr unsigned kYellow = 0xf8cc10;
constexpr unsigned kOrange = 0xec5c20;
constexpr unsigned kRed = 0xa41008;
constexpr unsigned kAnyGrey = 0;

unsigned colour_at(const CodedPicture& gbr, int x, int y) {
  return gbr.at(2, x, y) << 16 | gbr.at(0, x, y) << 8 | gbr.at(1, x, y);
}
unsigned band_of(unsigned colour) {
  return colour == (colour & 255) * 0x010101 ? kAnyGrey : colour;
}

unsigned default_band(double nits) {
  if (nits <= 0.01) return kViolet;
  if (std::abs(std::log2(nits / 26)) < 1 / 6.0) return kBlue;
  if (std::abs(std::log2(nits / 203)) < 1 / 6.0) return kLightBlue;
  return nits > 4000 ? kRed : nits > 1000 ? kOrange : nits > 400 ? kYellow : kAnyGrey;
}

// Narrow-range 10-bit greys, by the formulas of BT.2100 and BT.1886.
Codes grey_of_signal(double signal) {
  return {static_cast<int>(std::lround(64 + 876 * signal)), 512, 512};
}
Codes pq_grey(double nits) {
  const double y = std::pow(nits / 10000, 0.1593017578125);
  return grey_of_signal(std::pow((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), 78.84375));
}
Codes hlg_grey(double nits) {
  const double e = std::pow(nits / 1000, 1 / 1.2);
  return grey_of_signal(e <= 1 / 12.0 ? std::sqrt(3 * e)
                                      : 0.17883277 * std::log(12 * e - 0.28466892) + 0.55991073);
}
Codes sdr_grey(double nits) { return grey_of_signal(std::pow(nits / 100, 1 / 2.4)); }

class Painting : public ConverterHarness {
 public:
  Painting(const std::string& launch, const std::string& caps, const char* format = "GBR")
      : ConverterHarness(launch, caps, format) {}

  unsigned colour(const Codes& codes) { return colour_at(convert(codes), 0, 0); }
};

std::string tiny(const char* colorimetry) { return video_caps("I420_10LE", 8, 4, colorimetry); }

TEST(FalseColour, TheSameLightHasTheSameColourInPqHlgAndSdr) {
  Painting pq(kElement, tiny(kPq));
  Painting hlg(kElement, tiny(kHlg));
  Painting sdr(kElement, tiny("bt709"));
  for (const double nits :
       {0.0,   0.008, 0.013, 1.0,   22.5,  23.6,  26.0,  28.6,   30.0,   100.0,  177.0,
        185.0, 203.0, 223.0, 233.0, 390.0, 410.0, 990.0, 1020.0, 3900.0, 4100.0, 10000.0}) {
    const unsigned colour = pq.colour(pq_grey(nits));
    EXPECT_EQ(band_of(colour), default_band(nits)) << nits;
    std::vector<unsigned> others;
    if (nits <= 1000) others.push_back(hlg.colour(hlg_grey(nits)));
    if (nits <= 100) others.push_back(sdr.colour(sdr_grey(nits)));
    for (const unsigned other : others) {
      EXPECT_EQ(band_of(other), band_of(colour)) << nits;
      EXPECT_NEAR(other & 255, colour & 255, 1) << nits;
    }
  }
  EXPECT_EQ(hlg.colour({940, 512, 512}), kYellow);  // its peak is not above 1000
  EXPECT_THAT(pq.warnings(), IsEmpty());
}

TEST(FalseColour, EachPixelIsInTheBandOfItsReferenceLuminanceOnEveryInstructionSet) {
  struct Case {
    const char* colorimetry;
    const char* meter;
    Signal signal;
  };
  const std::vector<Case> cases{
      {kPq, "", {}},
      {kHlg, "hlg-peak=5000", {.transfer = Transfer::hlg, .display = {.hlg_peak_nits = 5000}}},
      {kPq, "matrix=ictcp", {.matrix = Matrix::ictcp}},
      {"bt2020-10", "transfer=hlg range=full", {Transfer::hlg, Matrix::bt2020, Range::full}},
      {"bt709",
       "sdr-white=203",
       {Transfer::bt1886,
        Matrix::bt709,
        Range::narrow,
        Primaries::bt709,
        {.sdr_white_nits = 203}}}};
  for (const InstructionSet set : available_instruction_sets()) {
    const ForcedInstructionSet forced(set);
    for (const Case& each : cases) {
      const std::string caps = video_caps("I420_10LE", 67, 70, each.colorimetry);
      const CodedPicture source = picture_for(caps).noise(7, {40, 470, 470}, {980, 550, 550});
      const CodedPicture painted =
          Painting(fmt::format("hdrbrightness {} ! {} n-threads=2", each.meter, kElement), caps)
              .convert(source);
      const auto light = reference::pixel_light(source.view(), each.signal, Method::full);
      std::set<unsigned> seen;
      for (int i = 0; i < 67 * 70; ++i) {
        const unsigned band = band_of(colour_at(painted, i % 67, i / 67));
        const double nits = light[i].luminance_nits;
        ASSERT_TRUE(band == default_band(nits * 0.999) || band == default_band(nits * 1.001))
            << name_of(set) << ' ' << each.meter << ": " << nits;
        seen.insert(band);
      }
      EXPECT_GE(seen.size(), 4U) << each.meter;
    }
  }
}

// Every colour that the element paints, darkest light first.
std::vector<unsigned> painted_ramp() {
  const std::string caps = video_caps("Y444_10LE", 877, 1, kPq);
  const CodedPicture painted =
      Painting(kElement, caps).convert(picture_for(caps).paint([](int c, int x, int) {
        return c == 0 ? 64 + x : 512;
      }));
  std::vector<unsigned> colours;
  for (int x = 0; x < painted.width_px; ++x) {
    if (x == 0 || colours.back() != colour_at(painted, x, 0))
      colours.push_back(colour_at(painted, x, 0));
  }
  return colours;
}

TEST(FalseColour, GreysRiseWithTheLight) {
  std::vector<unsigned> greys = painted_ramp();
  std::erase_if(greys, [](unsigned colour) { return band_of(colour) != kAnyGrey; });
  EXPECT_TRUE(std::is_sorted(greys.begin(), greys.end()));
  EXPECT_GT(greys.size(), 150U);
}

Vector3 cielab_as_seen(unsigned colour, const Matrix3& vision) {
  const auto light = [&](int shift) { return std::pow((colour >> shift & 255) / 255.0, 2.4); };
  Vector3 rgb = multiply(vision, Vector3{light(16), light(8), light(0)});
  for (double& channel : rgb) channel = std::clamp(channel, 0.0, 1.0);
  const auto f = [&](const Vector3& row) {
    const double t = dot(row, rgb) / (row[0] + row[1] + row[2]);
    return t > 0.008856 ? std::cbrt(t) : 7.787 * t + 16 / 116.0;
  };
  const double y = f({0.2126, 0.7152, 0.0722});
  return {116 * y - 16, 500 * (f({0.4124, 0.3576, 0.1805}) - y),
          200 * (y - f({0.0193, 0.1192, 0.9505}))};
}

TEST(FalseColour, ColourBlindViewersCanTellEachBandFromEveryOtherColour) {
  // On linear RGB, at full severity: Machado, Oliveira and Fernandes, 2009.
  const std::vector<std::pair<const char*, Matrix3>> visions{
      {"normal", {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}},
      {"protanopia",
       {{{0.152286, 1.052583, -0.204868},
         {0.114503, 0.786281, 0.099216},
         {-0.003882, -0.048116, 1.051998}}}},
      {"deuteranopia",
       {{{0.367322, 0.860646, -0.227968},
         {0.280085, 0.672501, 0.047413},
         {-0.011820, 0.042940, 0.968881}}}},
      {"tritanopia",
       {{{1.255528, -0.076749, -0.178779},
         {-0.078411, 0.930809, 0.147602},
         {0.004733, 0.691367, 0.303900}}}}};
  const std::vector<unsigned> colours = painted_ramp();
  std::vector<unsigned> bands = colours;
  std::erase_if(bands, [](unsigned colour) { return band_of(colour) == kAnyGrey; });
  ASSERT_EQ(bands.size(), 6U);
  for (const auto& [name, vision] : visions) {
    for (const unsigned band : bands) {
      const Vector3 a = cielab_as_seen(band, vision);
      for (const unsigned other : colours) {
        if (other == band) continue;
        const Vector3 b = cielab_as_seen(other, vision);
        // About ten times the least difference that can be seen.
        ASSERT_GT(std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]), 23)
            << fmt::format("{}: {:06x} and {:06x}", name, band, other);
      }
    }
  }
}

TEST(FalseColour, TheOutputIsBt709InEachKindOfFormat) {
  // Orange by BT.709's luma weights, over narrow range.
  const double luma = (0.2126 * 0xec + 0.7152 * 0x5c + 0.0722 * 0x20) / 255;
  const double cr = (0xec / 255.0 - luma) / 1.5748;
  for (const auto& [format, k] : {std::pair("I420", 1), {"NV12", 1}, {"P010_10LE", 4}}) {
    Painting painting(kElement, tiny(kPq) + ",content-light-level=(string)1000:200", format);
    const CodedPicture picture = painting.convert(pq_grey(2000));
    EXPECT_NEAR(picture.at(0, 1, 1), k * (16 + 219 * luma), 1) << format;
    EXPECT_NEAR(picture.at(2, 1, 1), k * (128 + 224 * cr), 1) << format;
    EXPECT_THAT(painting.output_caps(), AllOf(HasSubstr("colorimetry=(string)bt709"),
                                              testing::Not(HasSubstr("content-light-level"))));
  }
  EXPECT_EQ(colour_at(Painting(kElement, tiny(kPq), "BGRx").convert(pq_grey(2000)), 1, 1), kOrange);
}

TEST(FalseColour, SdrThatIsAlreadyInTheOutputsFormatIsStillPainted) {
  const std::string caps = video_caps("GBR", 8, 4, "1:1:5:1");
  EXPECT_EQ(Painting(kElement, caps).colour({0, 0, 0}), kViolet);
}

TEST(FalseColour, WithoutAMeterItWarnsOnceOfADoubtfulSignal) {
  Painting painting(kElement, tiny("bt2020-10"));
  painting.colour(sdr_grey(26));
  EXPECT_EQ(painting.colour(sdr_grey(26)), kBlue);
  EXPECT_THAT(painting.warnings(),
              ElementsAre(AllOf(HasSubstr("transfer=hlg"), HasSubstr("hdrbrightness before"))));
}

TEST(Levels, SixLevelsOrEightEdgesMoveTheBands) {
  Painting painting("hdrfalsecolour levels=1,10,100,200,300,500", tiny(kPq));
  const auto bands = [&] {
    std::vector<unsigned> found;
    for (const double nits : {0.9, 10.0, 26.0, 100.0, 203.0, 350.0, 600.0})
      found.push_back(band_of(painting.colour(pq_grey(nits))));
    return found;
  };
  EXPECT_THAT(bands(), ElementsAre(kViolet, kBlue, kAnyGrey, kLightBlue, kYellow, kOrange, kRed));
  painting.set("levels", "0.1, 5, 30, 150, 360, 500, 1e3, 2000", kElement);
  EXPECT_THAT(bands(),
              ElementsAre(kAnyGrey, kBlue, kBlue, kAnyGrey, kLightBlue, kLightBlue, kYellow));
}

const std::vector<std::pair<const char*, const char*>> kMistypedLevels{
    {"0.01,26,203", "3 numbers"},
    {"0.01,26,2O3,400,1000,4000", "'2O3'"},
    {"0.01,26,203,400,1000,4000,", "''"},
    {"0.01,26,203,400,1000,nan", "'nan'"},
    {"-1,26,203,400,1000,4000", "'-1'"},
    {"0.01,26,203,1000,400,4000", "400 is not above"},
    {"0.01,26,203,210,1000,4000", "a sixth of a stop"}};

TEST(Levels, AMistypedListIsAnErrorAtTheStart) {
  for (const auto& [levels, cause] : kMistypedLevels) {
    EXPECT_THAT(start_error(fmt::format("{} levels={} ! fakesink", kElement, levels)),
                HasSubstr(cause));
  }
}

TEST(Levels, WhilePlayingAMistypedListIsAWarningAndTheEarlierOneStays) {
  Painting painting("hdrfalsecolour levels=1,10,100,200,300,500", tiny(kPq));
  for (const auto& [levels, cause] : kMistypedLevels) {
    painting.set("levels", levels, kElement);
    EXPECT_EQ(painting.colour(pq_grey(600)), kRed);
    EXPECT_THAT(painting.warnings(), ElementsAre(AllOf(HasSubstr(cause), HasSubstr("earlier"))));
    EXPECT_THAT(painting.errors(), IsEmpty());
    painting.forget_messages();
  }
}

TEST(Legend, ItShowsEachColourInOrderAndFollowsTheLevels) {
  const std::string caps = video_caps("I420_10LE", 640, 360, kPq);
  Painting painting("hdrfalsecolour legend=false", caps);
  const CodedPicture plain = painting.convert(pq_grey(5));
  painting.set("legend", "true", kElement);
  const CodedPicture labelled = painting.convert(pq_grey(5));
  const Region legend = changed_region(plain, labelled);
  std::vector<unsigned> swatches;
  for (int x = legend.x; x < legend.right(); ++x) {
    const unsigned band = band_of(colour_at(labelled, x, legend.y + legend.height / 2));
    if (band != kAnyGrey && (swatches.empty() || swatches.back() != band)) swatches.push_back(band);
  }
  EXPECT_THAT(swatches, ElementsAre(kViolet, kBlue, kLightBlue, kYellow, kOrange, kRed));

  painting.set("levels", "0.01,26,203,400,1000,9000", kElement);
  const Region last_figure = changed_region(labelled, painting.convert(pq_grey(5)));
  EXPECT_GT(last_figure.x, legend.right() - 80);
  EXPECT_GT(last_figure.width, 0);
}

TEST(Legend, TheOverlayFollowsInSdrAndClearOfIt) {
  for (const auto& [width_px, height_px] : {std::pair(426, 240), {1280, 720}, {400, 720}}) {
    for (const char* orientation : {"rotate-0", "rotate-180"}) {
      const auto painted =
          [&, caps = video_caps("I420_10LE", width_px, height_px, kPq)](const char* rest) {
            Painting painting(fmt::format("hdrbrightness ! {} {}", kElement, rest), caps);
            GstTagList* tags = gst_tag_list_new(GST_TAG_IMAGE_ORIENTATION, orientation, nullptr);
            gst_harness_push_event(painting.get(), gst_event_new_tag(tags));
            CodedPicture picture = painting.convert(pq_grey(5));
            EXPECT_THAT(painting.warnings(), IsEmpty());
            return picture;
          };
      const CodedPicture plain = painted("legend=false");
      const CodedPicture metered = painted("legend=false ! hdrbrightnessoverlay");
      const Region panel = changed_region(plain, metered);
      const Region legend = changed_region(plain, painted(""));
      ASSERT_GT(legend.width, 0) << width_px;
      EXPECT_TRUE(legend.bottom() <= panel.y || panel.bottom() <= legend.y) << width_px;
      EXPECT_GT(std::ranges::max(metered.planes[0]), 240);  // in PQ its white would be 148
    }
  }
}

}  // namespace
}  // namespace hdrb::test
