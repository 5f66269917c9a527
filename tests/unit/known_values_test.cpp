// Flat fields and small pictures whose light was worked out apart from this code.

#include "colour/transfer.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

struct KnownField {
  Signal signal;
  Codes codes;
  double mean_nits;
  std::optional<double> max_rgb_nits{};
  Method method = Method::full;
  double precision_nits = 1e-5;
};

constexpr Signal hlg_at(double peak_nits) {
  return {.transfer = Transfer::hlg, .display = {.hlg_peak_nits = peak_nits}};
}

const std::vector<KnownField> kKnownFields{
    {kPqSignal, {573, 512, 512}, 203.70296},
    {{.range = Range::full}, {594, 512, 512}, 202.91511},
    {kPqSignal, {594, 512, 512}, 255.90434},
    {kPqSignal, {1019, 512, 512}, 10000, 10000},
    {kPqSignal, {80, 512, 512}, std::exp2(-7.10735), {}, Method::full, 1e-7},
    {kPqSignal, {64, 512, 512}, 0, 0},
    {kPqSignal, {0, 512, 512}, 0, 0},
    {kPqSignal, {198, 439, 772}, 53.41822, 203.343},
    {kPqSignal, {198, 439, 772}, 1.06064, {}, Method::luma},
    {{.range = Range::sdi}, {602, 512, 512}, 220.10935},
    {{.matrix = Matrix::ictcp}, {573, 512, 512}, 203.70296},
    {kHlgSignal, {721, 512, 512}, 203.15215},
    {{.transfer = Transfer::hlg, .matrix = Matrix::ictcp}, {721, 512, 512}, 203.15215},
    {hlg_at(500), {721, 512, 512}, 120.149, {}, Method::full, 1e-3},
    {hlg_at(2000), {721, 512, 512}, 343.497, {}, Method::full, 1e-3},
    {hlg_at(4000), {721, 512, 512}, 580.798, {}, Method::full, 1e-3},
    {kHlgSignal, {64, 512, 512}, 0, 0},
    {hlg_at(100), {64, 512, 512}, 0, 0},
    {kHlgSignal, {237, 418, 848}, 40.96416, 155.935},
    {kHlgSignal, {237, 418, 848}, 5.45450, {}, Method::luma},
    {kHlgSignal, {103, 848, 485}, 6.84870, 115.492},
    {kSdrSignal, {502, 512, 512}, 18.94646},
    {kSdrSignal, {250, 409, 960}, 21.24616},
    {kSdrSignal, {64, 512, 512}, 0, 0},
};

TEST(Reference, ReadsKnownFields) {
  for (const KnownField& field : kKnownFields) {
    const FrameLight light =
        reference::measure(CodedPicture(4, 4).fill(field.codes).view(), field.signal, field.method);
    EXPECT_NEAR(light.mean_nits, field.mean_nits, field.precision_nits);
    if (field.max_rgb_nits) {
      EXPECT_NEAR(light.max_rgb_nits.value(), *field.max_rgb_nits, 1e-3);
    }
  }
}

// Encodes BT.2020 (200, 20, 2) cd/m² with the forward matrices of BT.2100.
TEST(Reference, DecodesIctcp) {
  const double l = pq_inverse_eotf((1688 * 200 + 2146 * 20 + 262 * 2) / 4096.0);
  const double m = pq_inverse_eotf((683 * 200 + 2951 * 20 + 462 * 2) / 4096.0);
  const double s = pq_inverse_eotf((99 * 200 + 309 * 20 + 3688 * 2) / 4096.0);
  const auto code = [](double value) { return static_cast<int>(std::lround(256 * value)); };
  CodedPicture picture(2, 2, k444, 16);
  picture.fill({code(16 + 219 * (l + m) / 2),
                code(128 + 224 * (6610 * l - 13613 * m + 7003 * s) / 4096),
                code(128 + 224 * (17933 * l - 17390 * m - 543 * s) / 4096)});
  const FrameLight light = reference::measure(picture.view(), {.matrix = Matrix::ictcp});
  EXPECT_NEAR(light.mean_nits, 0.2627 * 200 + 0.678 * 20 + 0.0593 * 2, 0.01);
  EXPECT_NEAR(light.max_rgb_nits.value(), 200, 0.03);
}

// On a linear curve, with Y′ = 0, max(R, G, B) is the interpolated Cr times a constant.
std::vector<int> interpolated_cr(const CodedPicture& picture) {
  std::vector<int> codes;
  for (const auto& pixel : reference::pixel_light(
           picture.view(), {Transfer::gamma10, Matrix::bt709, Range::full}, Method::full)) {
    codes.push_back(static_cast<int>(std::lround(pixel.max_rgb_nits / 100 / 1.5748 * 1023)));
  }
  return codes;
}

TEST(Reference, InterpolatesChromaAtItsSite) {
  const auto ramp = [](int width, int height, ChromaGrid grid) {
    return interpolated_cr(CodedPicture(width, height, grid).paint([](int c, int column, int row) {
      return c == 0 ? 0 : c == 1 ? 512 : 512 + 80 * (column + row);
    }));
  };
  EXPECT_EQ(ramp(4, 1, k422), (std::vector{0, 40, 80, 80}));
  EXPECT_EQ(ramp(4, 1, {1, 0, 0.5, 0}), (std::vector{0, 20, 60, 80}));
  EXPECT_EQ(ramp(1, 4, k420), (std::vector{0, 20, 60, 80}));
  EXPECT_EQ(ramp(1, 4, {1, 1, 0, 0}), (std::vector{0, 40, 80, 80}));
  // Each field by itself: rows 0 and 2 of the chroma serve the even lines, 1 and 3 the odd ones.
  EXPECT_EQ(ramp(1, 8, {1, 1, 0, 0.5, true}), (std::vector{0, 80, 60, 100, 140, 180, 160, 240}));
}

using KnownValues = OnEachInstructionSet;

TEST_P(KnownValues, FlatFields) {
  for (const KnownField& field : kKnownFields) {
    const FrameLight light =
        measure(CodedPicture(40, 4).fill(field.codes).view(), {field.signal, field.method});
    EXPECT_NEAR(floored_stops(light.mean_nits), floored_stops(field.mean_nits), kIlTolerance);
    EXPECT_EQ(light.mean_nits == 0.0, field.mean_nits == 0.0);
    EXPECT_EQ(light.max_rgb_nits.has_value(), field.method == Method::full);
    if (field.max_rgb_nits) {
      EXPECT_NEAR(light.max_rgb_nits.value(), *field.max_rgb_nits,
                  light_tolerance(*field.max_rgb_nits));
    }
  }
}

TEST_P(KnownValues, PeakWhiteRoundsToItsNominalLight) {
  EXPECT_NEAR(
      measure(CodedPicture(2, 2).fill({940, 512, 512}).view(), {kPqSignal}).max_rgb_nits.value(),
      10000, 0.49);
  EXPECT_NEAR(
      measure(CodedPicture(2, 2).fill({940, 512, 512}).view(), {kHlgSignal}).max_rgb_nits.value(),
      1000, 0.49);
}

TEST_P(KnownValues, AveragesLightNotSignal) {
  CodedPicture picture(64, 64);
  picture.fill({64, 512, 512}).fill_luma({0, 0, 32, 64}, 940);
  EXPECT_NEAR(std::log2(measure(picture.view(), {kHlgSignal}).mean_nits), std::log2(500),
              kIlTolerance);
}

INSTANTIATE_TEST_SUITE_P(Each, KnownValues, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

}  // namespace
}  // namespace hdrb::test
