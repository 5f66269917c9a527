#include <gmock/gmock.h>

#include "support/agreement.h"
#include "support/harness.h"
#include "support/video_buffers.h"

namespace hdrb::test {
namespace {

struct Tagging {
  const char* name;
  const char* format;
  const char* colorimetry;
  const char* properties;
  Codes codes;
  double mean_nits;
  const char* transfer;
  bool bt2163;
  std::vector<std::string> warning_holds{};
};

constexpr const char* kTenBit = "I420_10LE";
constexpr Codes kPqWhite{573, 512, 512};
constexpr Codes kHlgWhite{721, 512, 512};
constexpr Codes kPqRed{198, 439, 772};
constexpr Codes kHalf{502, 512, 512};

const std::vector<Tagging> kTaggings{
    {"Pq", kTenBit, kPq, "", kPqWhite, 203.70296, "pq", true},
    {"Hlg", kTenBit, kHlg, "", kHlgWhite, 203.15215, "hlg", true},
    {"HlgPeak", kTenBit, kHlg, "hlg-peak=2000", kHlgWhite, 343.497, "hlg", false},
    {"Luma", kTenBit, kPq, "method=luma", kPqRed, 1.06064, "pq", false},
    {"OtherTau", kTenBit, kPq, "rise-tau=25", kPqWhite, 203.70296, "pq", false},
    {"Bt709", kTenBit, "bt709", "", {250, 409, 960}, 21.24616, "bt1886", false},
    {"Bt601", kTenBit, "bt601", "", kHalf, 18.94646, "bt1886", false},
    {"SdrInHdr", kTenBit, "bt709", "sdr-white=203", kHalf, 38.46131, "bt1886", false},
    {"SdrBlack", kTenBit, "bt709", "sdr-black=0.1", {64, 512, 512}, 0.1, "bt1886", false},
    {"Crt", kTenBit, "bt709", "transfer=crt", kHalf, 16.49385, "crt", false},
    {"Srgb", "RGB", "sRGB", "", {128, 128, 128}, 21.58605, "srgb", false},
    {"Gamma22", kTenBit, "2:3:4:1", "", kHalf, 21.76376, "gamma22", false},
    {"UnknownMatrix",
     kTenBit,
     "2:0:14:7",
     "",
     kPqWhite,
     203.70296,
     "pq",
     true,
     {"'matrix'", "ICtCp", "bt2020"}},
    {"UnknownMatrixOfP3",
     kTenBit,
     "2:0:14:11",
     "",
     kPqWhite,
     203.70296,
     "pq",
     true,
     {"'matrix'", "derived"}},
    {"StatedMatrix", kTenBit, "2:0:14:7", "matrix=bt2020", kPqRed, 53.41822, "pq", true},
    {"UnknownRange",
     kTenBit,
     "0:6:14:7",
     "",
     {594, 512, 512},
     255.90434,
     "pq",
     true,
     {"'range'", "narrow"}},
    {"FullRange", kTenBit, "1:6:14:7", "", {594, 512, 512}, 202.91511, "pq", true},
    {"SdiRange", kTenBit, kPq, "range=sdi", {602, 512, 512}, 220.10935, "pq", true},
    {"Untagged10Bit", kTenBit, "", "", kHalf, 18.94646, "bt1886", false, {"transfer=pq"}},
    {"DolbyVision5",
     kTenBit,
     "1:0:0:0",
     "",
     {1023, 512, 512},
     100,
     "bt1886",
     false,
     {"transfer=pq", "RPU"}},
    {"Untagged8Bit", "I420", "", "", {235, 128, 128}, 100, "bt1886", false},
    {"Bt2020_10", kTenBit, "bt2020-10", "", kHalf, 18.94646, "bt1886", false, {"transfer=hlg"}},
    {"Bt2020_12", kTenBit, "bt2020", "", kHalf, 18.94646, "bt1886", false, {"transfer=hlg"}},
    {"Bt2020Under709", kTenBit, "2:6:5:7", "", kHalf, 18.94646, "bt1886", false, {"transfer=hlg"}},
    {"PqForcedOn709",
     kTenBit,
     "bt709",
     "transfer=pq",
     kPqWhite,
     203.70296,
     "pq",
     true,
     {"primaries=bt2020", "matrix=bt2020", "doubtful"}},
    {"HlgForcedOn601",
     kTenBit,
     "bt601",
     "transfer=hlg primaries=bt2020",
     kHlgWhite,
     203.15215,
     "hlg",
     true,
     {"matrix=bt601"}},
    {"PqIn709Confirmed", kTenBit, "bt709", "transfer=pq primaries=bt709 matrix=bt709", kPqWhite,
     203.70296, "pq", true},
    {"HlgBySei", kTenBit, "bt2020-10", "transfer=hlg", kHlgWhite, 203.15215, "hlg", true},
    {"GbrInY444", "Y444_10LE", "1:1:14:7", "", {0, 0, 594}, 0.2627 * 202.91511, "pq", true},
    {"Bt709Primaries",
     "Y444_10LE",
     "1:1:14:7",
     "primaries=bt709",
     {594, 0, 0},
     0.7152 * 202.91511,
     "pq",
     true},
    {"P3Primaries", "Y444_10LE", "1:1:14:11", "", {0, 594, 0}, 0.0792869 * 202.91511, "pq", true},
};

using Colorimetry = testing::TestWithParam<Tagging>;

TEST_P(Colorimetry, GivesTheRightReadingAndWarnsOnceOfAGuess) {
  const Tagging& tagging = GetParam();
  const std::string caps = video_caps(tagging.format, 8, 8, tagging.colorimetry);
  Harness meter(std::string("hdrbrightness ") + tagging.properties, caps);
  meter.measure(flat_buffer(tagging.codes, caps));
  const StructurePtr meta = meter.measure(flat_buffer(tagging.codes, caps));
  EXPECT_NEAR(number(meta, "il"), std::log2(tagging.mean_nits), kIlTolerance);
  EXPECT_EQ(text(meta.get(), "transfer"), tagging.transfer);
  EXPECT_EQ(g_value_get_boolean(gst_structure_get_value(meta.get(), "bt2163")) != FALSE,
            tagging.bt2163);
  ASSERT_EQ(meter.warnings().size(), tagging.warning_holds.empty() ? 0U : 1U);
  for (const std::string& words : tagging.warning_holds)
    EXPECT_THAT(meter.warnings()[0], testing::HasSubstr(words));
}

INSTANTIATE_TEST_SUITE_P(Each, Colorimetry, testing::ValuesIn(kTaggings),
                         [](const auto& tagging) { return tagging.param.name; });

TEST(FurtherCapsFields, AnEncodingCountsOnlyWhereTheMatrixIsUnknown) {
  for (const auto& [colorimetry, errors] : {std::pair("2:0:14:7", 1U), {kPq, 0U}}) {
    const std::string caps =
        video_caps(kTenBit, 8, 8, colorimetry) + ",color-encoding=constant-luminance";
    Harness meter("hdrbrightness", caps);
    meter.push(flat_buffer(kPqWhite, caps));
    EXPECT_EQ(meter.errors().size(), errors);
  }
}

TEST(FurtherCapsFields, FullRangeScalesByTheSignificantBits) {
  const std::string caps = video_caps(kTenBit, 8, 8, "1:6:14:7") + ",significant-bits=9";
  Harness meter("hdrbrightness", caps);
  EXPECT_NEAR(number(meter.measure(flat_buffer({511 << 1, 512, 512}, caps)), "il"),
              std::log2(10000.0), kIlTolerance);
}

TEST(SignalChange, AGuessWarnsAgainAfterAnotherSignal) {
  Harness meter("hdrbrightness", "");
  for (const char* colorimetry : {"2:0:14:7", kPq, "2:0:14:7"}) {
    for (const int width : {8, 16}) {
      const std::string caps = video_caps(kTenBit, width, 8, colorimetry);
      meter.set_caps(caps);
      meter.measure(flat_buffer(kPqWhite, caps));
    }
  }
  EXPECT_EQ(meter.warnings().size(), 2U);
}

TEST(SignalChange, AnOverrideTakesEffectAtTheNextFrame) {
  const std::string caps = video_caps(kTenBit, 8, 8, kPq);
  Harness meter("hdrbrightness", caps);
  const auto il = [&] { return number(meter.measure(flat_buffer({594, 512, 512}, caps)), "il"); };
  EXPECT_NEAR(il(), std::log2(255.90434), kIlTolerance);
  meter.set("range", "full");
  EXPECT_NEAR(il(), std::log2(202.91511), kIlTolerance);
  meter.set("range", "auto");
  EXPECT_NEAR(il(), std::log2(255.90434), kIlTolerance);
}

TEST(SignalChange, EachFrameOfASpliceIsReadByItsOwnCapsAndTilCarriesOn) {
  Harness meter("hdrbrightness", "");
  std::optional<double> til;
  for (const auto& [caps, codes, nits] :
       {std::tuple(video_caps(kTenBit, 32, 18, kPq), kPqWhite, 203.70296),
        {video_caps("v210", 48, 8, "bt709"), kHalf, 18.94646},
        {video_caps("P010_10LE", 800, 70, kHlg), Codes{940, 512, 512}, 1000}}) {
    meter.set_caps(caps);
    const StructurePtr meta = meter.measure(flat_buffer(codes, caps));
    const double il = std::log2(nits);
    til = til ? *til + (il - *til) / ((il > *til ? 22 : 800) * 25 / 24.0 + 1) : il;
    EXPECT_NEAR(number(meta, "il"), il, kIlTolerance);
    EXPECT_NEAR(number(meta, "til"), *til, kIlTolerance);
  }
}

}  // namespace
}  // namespace hdrb::test
