#include "convert/picture_converter.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "convert/plain_conversion.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

constexpr Signal kSdrAt203{.transfer = Transfer::bt1886,
                           .matrix = Matrix::bt709,
                           .primaries = Primaries::bt709,
                           .display = {.sdr_white_nits = 203}};

class Converting : public testing::TestWithParam<InstructionSet> {
 protected:
  static CodedPicture convert(const PlainConversion& plain, const Picture& picture,
                              ChromaGrid grid = k444, int bits = 10, int threads = 1) {
    WorkerPool pool(threads);
    PictureConverter converter({plain.source, plain.target,
                                plain.clips ? ToneMap::clip : ToneMap::bt2390, plain.pq_peak_nits},
                               pool, GetParam());
    CodedPicture output(picture.region.width, picture.region.height, grid, bits);
    converter.convert(picture, plain.gain_stops, {output.view()});
    return output;
  }

  // At 16 bits there is no rounding to speak of, and half a code is left for it at 10.
  static void expect_agreement(const PlainConversion& plain, const Picture& picture,
                               ChromaGrid grid = k444) {
    EXPECT_LT(plain.error_codes(picture, convert(plain, picture, grid, 16)), 0.5)
        << fmt::format("{} in {} and {} to {}; gain {}, clips {}, peaks {} and {}; {}x{}",
                       name_of(plain.source.transfer), name_of(plain.source.matrix),
                       name_of(plain.source.primaries), name_of(plain.target), plain.gain_stops,
                       plain.clips, plain.pq_peak_nits, plain.source.display.hlg_peak_nits,
                       picture.region.width, picture.region.height);
  }

  // Any codes at all, colours that are nearly grey, and the deepest shadows.
  static CodedPicture random_colours(unsigned seed) {
    std::mt19937 random(seed);
    return CodedPicture(100, 30, k444).paint([&](int c, int, int row) {
      const int any = static_cast<int>(random() % 1024);
      if (row < 10) return any;
      if (row < 20) return c == 0 ? any : 480 + any / 16;
      return c == 0 ? 60 + any / 32 : 508 + any / 128;
    });
  }
};

TEST_P(Converting, GivesTheKnownValues) {
  struct Case {
    PlainConversion conversion;
    Codes from;
    Codes to;
  };
  for (const auto& [conversion, from, to] : std::vector<Case>{
           {{kSdrAt203, Transfer::pq}, {940, 512, 512}, {573, 512, 512}},
           {{kSdrAt203, Transfer::hlg}, {940, 512, 512}, {721, 512, 512}},
           {{kSdrAt203, Transfer::pq}, {502, 512, 512}, {428, 512, 512}},
           {{kSdrAt203, Transfer::hlg}, {502, 512, 512}, {454, 512, 512}},
           {{kSdrAt203, Transfer::pq}, {250, 409, 960}, {392, 438, 608}},
           {{kSdrAt203, Transfer::hlg}, {250, 409, 960}, {392, 395, 715}},
           {{kHlgSignal, Transfer::pq}, {721, 512, 512}, {573, 512, 512}},
           {{kHlgSignal, Transfer::pq}, {237, 418, 848}, {192, 443, 759}},
           {{kPqSignal, Transfer::pq, -1.0, true}, {573, 512, 512}, {511, 512, 512}},
           {{kPqSignal, Transfer::hlg, 0.0, true}, {573, 512, 512}, {721, 512, 512}},
           {{kPqSignal, Transfer::hlg, 0.0, true}, {198, 439, 772}, {247, 413, 867}}}) {
    const CodedPicture output = convert(conversion, CodedPicture(4, 4).fill(from).view(), k420);
    for (int c = 0; c < 3; ++c) EXPECT_NEAR(output.at(c, 1, 1), to[c], 1) << "from " << from[0];
  }
}

TEST_P(Converting, AgreesOnRandomColoursAtAnyGain) {
  unsigned seed = 0;
  for (const Signal& source : {kSdrAt203, kPqSignal, kHlgSignal}) {
    for (const Transfer target : {Transfer::pq, Transfer::hlg}) {
      for (const double gain_stops : {0.0, -10.0, -1.3, 3.0, 3.1, 10.0})
        expect_agreement({source, target, gain_stops}, random_colours(++seed).view());
    }
  }
}

TEST_P(Converting, AgreesOnEveryToneMap) {
  const CodedPicture picture = random_colours(1);
  for (const double hlg_peak_nits : {100.0, 400.0, 1000.0, 2000.0, 10000.0}) {
    const Signal source{.display = {.hlg_peak_nits = hlg_peak_nits}};
    for (const double gain_stops : {0.0, 3.0, 10.0})
      expect_agreement({source, Transfer::hlg, gain_stops, true}, picture.view());
    for (const double peak_nits : {100.0, 1000.5, 1002.0, 4000.0, 10000.0})
      expect_agreement({source, Transfer::hlg, 0.0, false, peak_nits}, picture.view());
    expect_agreement({{.transfer = Transfer::hlg, .display = source.display}}, picture.view());
  }
}

TEST_P(Converting, AgreesOnEverySdrCurveMatrixAndRange) {
  const CodedPicture picture = random_colours(2);
  for (size_t i = 2; i < EnumNames<Transfer>::kNames.size(); ++i) {
    const Signal source{static_cast<Transfer>(i),
                        std::array{Matrix::bt601, Matrix::rgb, Matrix::bt2020}[i % 3],
                        static_cast<Range>(i / 3 % 3),
                        i % 2 == 0 ? Primaries::smpte170m : Primaries::bt470bg,
                        {.sdr_white_nits = i % 4 == 0 ? 1000.0 : 203.0}};
    for (const Transfer target : {Transfer::pq, Transfer::hlg})
      expect_agreement({source, target}, picture.view());
  }
  for (const double white_nits : {1.0, 100.0, 300.0, 10000.0}) {
    Signal source = kSdrAt203;
    source.display.sdr_white_nits = white_nits;
    expect_agreement({source, Transfer::pq, 3.0}, picture.view());
  }
}

// Near the edge of BT.2020, a channel of these signals is a small difference of large terms, and
// there the curves are at their steepest. So each channel's light is allowed a share of the
// largest.
TEST_P(Converting, AgreesOnSignalsThatReachBeyondBt2020) {
  constexpr double kShare = 3e-4;
  const CodedPicture picture = random_colours(3);
  for (const Signal& source :
       {Signal{.matrix = Matrix::derived, .primaries = Primaries::p3},
        Signal{.matrix = Matrix::ictcp}, Signal{.transfer = Transfer::hlg, .matrix = Matrix::ictcp},
        Signal{.matrix = Matrix::rgb, .primaries = Primaries::xyz}}) {
    const PlainConversion plain{source, Transfer::pq};
    const CodedPicture output = convert(plain, picture.view());
    const std::vector<Vector3> light = plain.light_of(picture.view());
    for (size_t i = 0; i < light.size(); ++i) {
      const double top_nits = std::ranges::max(light[i]);
      const Vector3 wanted = plain.codes_of(light[i]);
      Vector3 allowed{1.0, 1.0, 1.0};
      for (int channel = 0; channel < 3; ++channel) {
        if (std::abs(light[i][channel]) > 0.05 * top_nits) continue;
        Vector3 less = light[i];
        Vector3 more = light[i];
        less[channel] -= kShare * top_nits;
        more[channel] += kShare * top_nits;
        for (int c = 0; c < 3; ++c)
          allowed[c] += std::abs(plain.codes_of(more)[c] - plain.codes_of(less)[c]);
      }
      for (int c = 0; c < 3; ++c) {
        ASSERT_NEAR(output.planes[c][i], wanted[c], allowed[c])
            << name_of(source.matrix) << ", pixel " << i;
      }
    }
  }
}

TEST_P(Converting, KeepsBlackAndGreyExact) {
  const CodedPicture greys =
      CodedPicture(1024, 1, k444).paint([](int c, int x, int) { return c == 0 ? x : 512; });
  for (const Signal& source : {kSdrAt203, kPqSignal, kHlgSignal}) {
    for (const Transfer target : {Transfer::pq, Transfer::hlg}) {
      const CodedPicture output = convert({source, target, 1.0}, greys.view(), k444, 12);
      EXPECT_EQ(output.at(0, 0, 0), 256);
      EXPECT_EQ(output.at(0, 64, 0), 256);
      EXPECT_LE(std::ranges::max(output.planes[0]), 3760);
      for (int c = 1; c < 3; ++c) EXPECT_EQ(std::ranges::count(output.planes[c], 2048), 1024);
    }
  }
}

TEST_P(Converting, ReturnsGreysFromHlgWithinTwoCodes) {
  constexpr int kCodeOf1000Nits = 722;
  const CodedPicture greys =
      CodedPicture(kCodeOf1000Nits - 63, 1, k444).paint([](int c, int x, int) {
        return c == 0 ? 64 + x : 512;
      });
  const CodedPicture hlg = convert({kPqSignal, Transfer::hlg, 0.0, true}, greys.view());
  const CodedPicture back = convert({kHlgSignal, Transfer::pq}, hlg.view());
  for (int x = 0; x < greys.width_px; ++x) ASSERT_NEAR(back.at(0, x, 0), 64 + x, 2);
}

TEST_P(Converting, FiltersChromaAtItsSiteAndWithinEachField) {
  const std::vector<ChromaGrid> grids{k422,
                                      k420,
                                      {1, 0, 0.5},
                                      {1, 1, 0.0, 0.0},
                                      {1, 1, 0.5, 0.5},
                                      {1, 1, 0.0, 0.25},
                                      {1, 1, 0.0, 0.5, true},
                                      {1, 1, 0.0, 0.0, true}};
  unsigned seed = 0;
  // Across the ends of runs and of bands, and down to one pixel.
  for (const auto& [width, height] :
       {std::pair(1, 1), {2, 2}, {3, 3}, {5, 6}, {513, 4}, {1056, 2}, {7, 129}, {4, 262}}) {
    for (const ChromaGrid& grid : grids) {
      ++seed;
      const CodedPicture picture = CodedPicture(width, height, grids[seed % 7]).noise(seed);
      expect_agreement({kSdrAt203}, picture.view(), grid);
    }
  }
}

TEST_P(Converting, ConvertsOnlyTheRegion) {
  const CodedPicture whole = CodedPicture(60, 40).noise(1);
  Picture part = whole.view();
  part.region = {5, 3, 33, 21};
  expect_agreement({kHlgSignal}, part, k420);
}

TEST_P(Converting, GivesTheSameOnAnyNumberOfThreads) {
  const CodedPicture picture = CodedPicture(64, 520).noise(1);
  EXPECT_EQ(convert({kHlgSignal}, picture.view(), k420, 10, 3).planes,
            convert({kHlgSignal}, picture.view(), k420, 10, 1).planes);
}

INSTANTIATE_TEST_SUITE_P(, Converting, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

}  // namespace
}  // namespace hdrb::test
