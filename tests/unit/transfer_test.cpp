#include "colour/transfer.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <fstream>

namespace hdrb::test {
namespace {

double sdi_code_nits(int code) { return pq_eotf((code - 4) / 1015.0); }

TEST(Transfer, PqMatchesRowsOfThePatentsTable) {  // EP 2 788 855, Table 4
  for (const auto& [code, nits] : std::initializer_list<std::pair<int, double>>{{4, 0.0},
                                                                                {5, 0.00004},
                                                                                {14, 0.00225},
                                                                                {102, 0.29607},
                                                                                {302, 9.25109},
                                                                                {502, 83.96204},
                                                                                {702, 554.11624},
                                                                                {902, 3390.45346},
                                                                                {1018, 9906.32922},
                                                                                {1019, 10000.0}}) {
    EXPECT_NEAR(sdi_code_nits(code), nits, 0.00001) << code;
  }
}

TEST(Transfer, PqMatchesThePatentsWholeTable) {
  const char* path = std::getenv("HDRBRIGHTNESS_PQ_TABLE");
  if (path == nullptr) GTEST_SKIP() << "HDRBRIGHTNESS_PQ_TABLE is not set";
  std::ifstream table(path);
  table.ignore(100, '\n');
  int rows = 0;
  int code = 0;
  char comma = 0;
  for (double nits = 0; table >> code >> comma >> nits; ++rows)
    EXPECT_NEAR(sdi_code_nits(code), nits, 0.00001) << code;
  EXPECT_EQ(rows, 1016);
}

TEST(Transfer, CurvesRiseFromBlackToTheirPeak) {
  for (size_t i = 0; i < EnumNames<Transfer>::kNames.size(); ++i) {
    const auto transfer = static_cast<Transfer>(i);
    SCOPED_TRACE(name_of(transfer));
    const TransferCurve curve({.transfer = transfer});
    EXPECT_EQ(curve.grey_nits(0.0), 0.0);
    EXPECT_NEAR(curve.grey_nits(1.0),
                transfer == Transfer::pq    ? 10000
                : transfer == Transfer::hlg ? 1000
                                            : 100,
                1e-4);
    for (int step = 0; step < 1000; ++step)
      ASSERT_LT(curve.grey_nits(step / 1000.0), curve.grey_nits((step + 1) / 1000.0));
  }
}

TEST(Transfer, InversesRoundTrip) {
  for (int step = 1; step <= 1000; ++step) {
    const double signal = step / 1000.0;
    ASSERT_NEAR(pq_inverse_eotf(pq_eotf(signal)), signal, 1e-9);
    // BT.2100 Table 5, with its rounded constants.
    const double scene = hlg_inverse_oetf(signal);
    ASSERT_NEAR(scene <= 1.0 / 12 ? std::sqrt(3 * scene)
                                  : 0.17883277 * std::log(12 * scene - 0.28466892) + 0.55991073,
                signal, 1e-9);
  }
}

TEST(Transfer, SdrCurvesAtHalfSignal) {
  const auto at_half = [](Transfer transfer) {
    return TransferCurve({.transfer = transfer}).grey_nits(0.5);
  };
  EXPECT_NEAR(at_half(Transfer::srgb), 21.40411, 1e-5);
  EXPECT_NEAR(at_half(Transfer::gamma22), 21.76376, 1e-5);
  EXPECT_NEAR(at_half(Transfer::gamma28), 14.35873, 1e-5);
  EXPECT_NEAR(at_half(Transfer::crt), 16.49385, 1e-5);
}

TEST(Transfer, SdrBlackIsWhereTheRecommendationPutsIt) {
  const ReferenceDisplay display{.sdr_white_nits = 203, .sdr_black_nits = 0.1};
  const TransferCurve panel({.transfer = Transfer::bt1886, .display = display});
  const TransferCurve crt({.transfer = Transfer::crt, .display = display});
  EXPECT_NEAR(panel.grey_nits(0.0), 0.1, 1e-9);
  EXPECT_NEAR(crt.grey_nits(0.0183), 0.1, 1e-9);
  EXPECT_NEAR(panel.grey_nits(1.0), 203, 1e-9);
  EXPECT_NEAR(crt.grey_nits(1.0), 203, 1e-9);
  EXPECT_NEAR(crt.grey_nits(0.35 - 1e-9), crt.grey_nits(0.35), 1e-6);
}

}  // namespace
}  // namespace hdrb::test
