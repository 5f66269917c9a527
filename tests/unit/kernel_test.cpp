// The vector kernel against the float64 reference.

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

#include "colour/encoding.h"
#include "pixels/strip.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

using Kernel = OnEachInstructionSet;

constexpr std::array kMainSignals{kPqSignal, kHlgSignal, kSdrSignal};

std::vector<Signal> many_signals() {
  std::vector<Signal> signals(kMainSignals.begin(), kMainSignals.end());
  for (size_t i = 3; i < EnumNames<Transfer>::kNames.size(); ++i)
    signals.push_back({static_cast<Transfer>(i), Matrix::bt601});
  for (const Transfer transfer : {Transfer::pq, Transfer::hlg}) {
    signals.push_back({transfer, Matrix::ictcp});
    signals.push_back({transfer, Matrix::rgb, Range::full});
    signals.push_back({transfer, Matrix::derived, Range::sdi, Primaries::p3});
  }
  for (const double peak_nits : {100.0, 334.048498, 10000.0}) {  // the second has a gamma of 1
    signals.push_back({.transfer = Transfer::hlg, .display = {.hlg_peak_nits = peak_nits}});
  }
  for (const Transfer transfer : {Transfer::bt1886, Transfer::crt}) {
    signals.push_back(
        {.transfer = transfer, .display = {.sdr_white_nits = 203, .sdr_black_nits = 0.1}});
    signals.push_back(
        {.transfer = transfer, .display = {.sdr_white_nits = 10000, .sdr_black_nits = 1e-4}});
  }
  signals.push_back({.transfer = Transfer::bt1886, .display = {.sdr_white_nits = 203}});
  return signals;
}

// Nothing averages out in a picture of one pixel, so its error is the one that the manual reports.
class OnePixel : public OnEachInstructionSet {
 protected:
  testing::AssertionResult check(const CodedPicture& pixel, const Signal& signal) {
    const FrameLight got = measure(pixel.view(), {signal});
    const FrameLight expected = reference::measure(pixel.view(), signal);
    worst_stops_ = std::max(
        worst_stops_, std::abs(floored_stops(got.mean_nits) - floored_stops(expected.mean_nits)));
    return agrees(got, expected);
  }

  void TearDown() override { std::printf("worst IL error: %.6f stop\n", worst_stops_); }

 private:
  double worst_stops_ = 0.0;
};

TEST_P(OnePixel, AgreesOnEveryGreyCode) {
  for (const Signal& signal : many_signals()) {
    for (int code = 0; code < 1024; ++code) {
      const int chroma = signal.matrix == Matrix::rgb ? code : 512;
      ASSERT_TRUE(check(CodedPicture(1, 1, k444).fill({code, chroma, chroma}), signal))
          << name_of(signal.transfer) << " code " << code;
    }
  }
}

TEST_P(OnePixel, AgreesOnRandomColours) {
  for (const Signal& signal : many_signals()) {
    for (unsigned seed = 0; seed < 1000; ++seed) {
      ASSERT_TRUE(check(CodedPicture(1, 1, k444, 16).noise(seed), signal))
          << name_of(signal.transfer) << " seed " << seed;
    }
  }
}

TEST_P(Kernel, AgreesOnNoise) {
  unsigned seed = 0;
  for (const Signal& signal : many_signals()) {
    for (const Method method : {Method::full, Method::luma}) {
      for (const int bits : {8, 10, 12, 16}) {
        const CodedPicture picture =
            CodedPicture(70, 6, signal.matrix == Matrix::rgb ? k444 : k420, bits).noise(++seed);
        ASSERT_TRUE(matches_reference(picture.view(), signal, method)) << ", seed " << seed;
      }
    }
  }
}

// Whole vectors of pixels, which AVX-512 measures in one loop that has no upper clamp.
TEST_P(Kernel, AgreesAtEachCornerOfTheCodes) {
  for (const Transfer transfer : {Transfer::pq, Transfer::bt1886}) {
    for (const Matrix matrix : {Matrix::bt2020, Matrix::bt709, Matrix::bt601, Matrix::fcc,
                                Matrix::smpte240m, Matrix::derived}) {
      for (const Range range : {Range::narrow, Range::full, Range::sdi}) {
        for (int corner = 0; corner < 8; ++corner) {
          const auto code = [&](int bit) { return (corner >> bit & 1) * 0xFFFF; };
          const CodedPicture picture =
              CodedPicture(2 * kMaxLanes, 2, k420, 16).fill({code(0), code(1), code(2)});
          ASSERT_TRUE(matches_reference(picture.view(), {transfer, matrix, range}))
              << ", corner " << corner;
        }
      }
    }
  }
}

TEST_P(Kernel, MeasuresBlackAsExactlyZero) {
  for (const Signal& signal : many_signals()) {
    if (signal.display.sdr_black_nits > 0.0) continue;
    for (const int width : {1, 2 * kMaxLanes}) {
      for (const int bits : {8, 10, 12, 16}) {
        const auto zero = [&](int c) {
          return static_cast<int>(quantisation(signal, c, bits).zero_code);
        };
        const CodedPicture black =
            CodedPicture(width, 1, k444, bits).fill({zero(0), zero(1), zero(2)});
        ASSERT_EQ(measure(black.view(), {signal}).mean_nits, 0.0)
            << name_of(signal.transfer) << ", " << bits << " bits, width " << width;
      }
    }
  }
}

TEST_P(Kernel, AgreesNearBlack) {
  for (const Signal& signal : kMainSignals) {
    for (int top = 65; top < 130; ++top) {
      const CodedPicture picture = CodedPicture(48, 8).noise(top, {60, 508, 508}, {top, 516, 516});
      ASSERT_TRUE(matches_reference(picture.view(), signal)) << ", up to code " << top;
    }
  }
}

// The hardest case for a curve's error in the dark: it is on nearly every pixel of a mean at the
// floor.
TEST_P(Kernel, AgreesOnOneLitPixelOverEachDarkGrey) {
  for (int code = 256; code < 320; ++code) {
    CodedPicture picture = CodedPicture(32, 16, k420, 12).fill({code, 2048, 2048});
    picture.at(0, 3, 3) = 940;
    ASSERT_TRUE(matches_reference(picture.view(), kPqSignal)) << ", code " << code;
  }
}

TEST_P(Kernel, FollowsALowerBlackFloor) {
  for (const Signal& signal : kMainSignals) {
    for (int code = 66; code < 90; ++code) {
      const CodedPicture picture = CodedPicture(2, 2).fill({code, 512, 512});
      EXPECT_NEAR(std::log2(measure(picture.view(), {signal, Method::full, 1e-5}).mean_nits),
                  std::log2(reference::measure(picture.view(), signal).mean_nits), kIlTolerance)
          << name_of(signal.transfer) << " code " << code;
    }
  }
}

// Puts each plane hard against a page that cannot be read, at its end or at its start.
class FencedPicture {
 public:
  FencedPicture(const CodedPicture& source, bool at_end) : picture(source.view()) {
    for (int c = 0; c < 3; ++c) {
      const size_t bytes = 2 * source.planes[c].size();
      uint8_t* open = memory_ + (2 * c + 1) * page_bytes_;
      mprotect(open, page_bytes_, PROT_READ | PROT_WRITE);
      uint8_t* plane = at_end ? open + page_bytes_ - bytes : open;
      std::memcpy(plane, source.planes[c].data(), bytes);
      picture.components[c].plane = plane;
    }
  }
  FencedPicture(const FencedPicture&) = delete;
  FencedPicture& operator=(const FencedPicture&) = delete;
  ~FencedPicture() { munmap(memory_, 7 * page_bytes_); }

  Picture picture;

 private:
  size_t page_bytes_ = sysconf(_SC_PAGESIZE);
  uint8_t* memory_ = static_cast<uint8_t*>(
      mmap(nullptr, 7 * page_bytes_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
};

TEST_P(Kernel, AgreesAtEveryWidthAndStaysInsideThePlanes) {
  for (const Signal& signal : {kPqSignal, kHlgSignal}) {
    for (int width = 1; width <= 130; ++width) {
      for (const ChromaGrid& grid : {k420, k444}) {
        const CodedPicture source = CodedPicture(width, 3, grid).noise(width);
        for (const bool at_end : {false, true}) {
          ASSERT_TRUE(matches_reference(FencedPicture(source, at_end).picture, signal))
              << ", width " << width;
        }
      }
    }
  }
}

TEST_P(Kernel, AgreesForEverySitingAndRegion) {
  const std::vector<ChromaGrid> grids{k444,
                                      k422,
                                      k420,
                                      {1, 1, 0.5, 0.5},
                                      {1, 1, 0, 0},
                                      {1, 1, 0, 0.5, true},
                                      {1, 1, 0.5, 0, true},
                                      {1, 1, 0, 0.25},
                                      {1, 1, 0, 0.75},
                                      {2, 0, 0, 0},
                                      {2, 2, 1.5, 1.5}};
  std::mt19937 random(7);
  for (size_t g = 0; g < grids.size(); ++g) {
    const CodedPicture source = CodedPicture(2 * kStripPx + 64, 80, grids[g]).noise(g);
    for (int trial = 0; trial < 24; ++trial) {
      // Few pixels in each, so that one wrong pixel shows: across strips, across bands, or tiny.
      const auto up_to = [&](int most) { return 1 + static_cast<int>(random() % most); };
      Picture picture = source.view();
      picture.region = {up_to(8) - 1, up_to(8) - 1,
                        trial % 8 == 0 ? kStripPx - 1 + up_to(kStripPx + 32) : up_to(5),
                        trial % 8 == 1 ? 63 + up_to(8) : up_to(trial % 8 == 0 ? 2 : 6)};
      ASSERT_TRUE(matches_reference(picture, kPqSignal)) << ", grid " << g << ", trial " << trial;
    }
  }
}

TEST_P(Kernel, InterpolatesChromaAcrossTheSeamsOfStrips) {
  for (const ChromaGrid& grid : {k420, ChromaGrid{1, 1, 0.5, 0.5}}) {
    for (int column = kStripPx / 2 - 2; column < kStripPx / 2 + 3; ++column) {
      CodedPicture source = CodedPicture(kStripPx + 32, 2, grid).fill({64, 512, 512});
      source.at(2, column, 0) = 900;
      for (const int left : {0, 1}) {
        Picture picture = source.view();
        picture.region = {left, 0, kStripPx + 32 - left, 2};
        ASSERT_TRUE(matches_reference(picture, kHlgSignal)) << ", column " << column;
      }
    }
  }
}

TEST_P(Kernel, IgnoresJunkInUnusedBits) {
  const CodedPicture clean = CodedPicture(64, 8).noise(1);
  CodedPicture dirty = clean;
  dirty.paint([&](int c, int column, int row) {
    return clean.at(c, column, row) | (column * 37 + row) << 10;
  });
  for (const Signal& signal : many_signals())
    EXPECT_EQ(measure(dirty.view(), {signal}), measure(clean.view(), {signal}));
}

TEST_P(Kernel, KeepsSmallPixelsInALongRow) {
  CodedPicture picture = CodedPicture(kMaxPictureSidePx, 2).fill({200, 512, 512});
  picture.at(0, 0, 0) = 940;
  EXPECT_TRUE(matches_reference(picture.view(), kPqSignal));
}

TEST_P(Kernel, IsBitIdenticalForAnyThreadCount) {
  const CodedPicture picture = CodedPicture(90, 500).noise(3);
  for (const Signal& signal : {kPqSignal, kHlgSignal}) {
    const MeterConfig config{.signal = signal, .metrics = {true, true, true}};
    const FrameLight alone = measure(picture.view(), config);
    for (const int threads : {2, 3, 16}) {
      WorkerPool pool(threads);
      FrameMeter meter(config, pool, GetParam());
      for (int repeat = 0; repeat < 3; ++repeat) ASSERT_EQ(meter.measure(picture.view()), alone);
    }
  }
}

TEST_P(Kernel, FlippingLeavesIlAlone) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const CodedPicture picture = CodedPicture(37, 9, k444).noise(seed);
    CodedPicture flipped = picture;
    flipped.paint([&](int c, int x, int y) {
      return picture.at(c, seed % 2 == 0 ? 36 - x : x, seed % 3 == 0 ? y : 8 - y);
    });
    EXPECT_NEAR(std::log2(measure(flipped.view(), {}).mean_nits),
                std::log2(measure(picture.view(), {}).mean_nits), 1e-5)
        << "seed " << seed;
  }
}

TEST_P(Kernel, RaisingLumaNeverLowersIl) {
  for (const Signal& signal : kMainSignals) {
    for (unsigned seed = 0; seed < 4; ++seed) {
      CodedPicture picture = CodedPicture(4, 2).noise(seed, {0, 300, 300}, {40, 700, 700});
      double before_nits = 0.0;
      for (int step = 0; step < 980; ++step) {
        for (uint16_t& code : picture.planes[0]) ++code;
        const double nits = measure(picture.view(), {signal}).mean_nits;
        ASSERT_GE(nits, before_nits) << "seed " << seed << ", step " << step;
        before_nits = nits;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, OnePixel, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);
INSTANTIATE_TEST_SUITE_P(Each, Kernel, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

}  // namespace
}  // namespace hdrb::test
