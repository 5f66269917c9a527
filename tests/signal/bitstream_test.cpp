#include <gtest/gtest.h>

#include <optional>
#include <random>

#include "bitstream/transfer_tracker.h"
#include "signal/coded_stream.h"

namespace hdrb::test {
namespace {

constexpr int kNoSei = -1;

class Bitstream : public testing::TestWithParam<CodedStream> {
 protected:
  // The transfer after these units.
  int after(const Units& units) {
    tracker.read(split_nal_units(s.framed(units), s.framing));
    return tracker.transfer().value_or(kNoSei);
  }
  int after_open_gop(const Data& sps, const Data& sei = {}) {
    return after({sps, s.is_h264() ? s.recovery_point() : Data{}, sei, s.open_gop_slice()});
  }

  const CodedStream s = GetParam();
  TransferTracker tracker;
};

INSTANTIATE_TEST_SUITE_P(, Bitstream, testing::ValuesIn(every_framing()), [](const auto& each) {
  return (each.param.is_h264() ? "H264Length" : "H265Length") +
         std::to_string(each.param.framing.length_bytes);
});

TEST_P(Bitstream, TheSeiHoldsUntilAnIdrPictureWithoutIt) {
  EXPECT_EQ(after({s.delimiter(), s.sps(), s.pps(), s.transfer(), s.idr()}), kHlgCode);
  EXPECT_EQ(after({s.second_idr_slice()}), kHlgCode);
  EXPECT_EQ(after({s.delta()}), kHlgCode);
  EXPECT_EQ(after({s.sps(), s.pps()}), kHlgCode);
  EXPECT_EQ(after({s.idr()}), kNoSei);
  EXPECT_EQ(after({s.transfer(kPqCode)}), kNoSei);
  EXPECT_EQ(after({s.idr()}), kPqCode);
  EXPECT_EQ(after({s.transfer(2), s.idr()}), kNoSei);  // 2 is "unspecified"
}

TEST_P(Bitstream, AnOpenGopKeepsTheSeiWithinItsSequence) {
  after({s.sps(), s.transfer(), s.idr()});
  EXPECT_EQ(after_open_gop(s.sps()), kHlgCode);
  tracker.flush();
  EXPECT_EQ(after_open_gop(s.sps()), kHlgCode);
  EXPECT_EQ(after_open_gop(s.sps(8)), kNoSei);

  after({s.sps(), s.transfer(), s.idr()});
  EXPECT_EQ(after({s.delta(), s.end_of_sequence()}), kHlgCode);
  EXPECT_EQ(after_open_gop(s.sps()), kNoSei);

  after({s.sps(), s.transfer(), s.idr()});
  tracker.start_stream();
  EXPECT_EQ(after_open_gop(s.sps()), kNoSei);
}

TEST_P(Bitstream, AnOpenGopThatStopsRepeatingTheSeiHasBeenSpliced) {
  EXPECT_EQ(after_open_gop(s.sps(), s.transfer()), kHlgCode);
  EXPECT_EQ(after_open_gop(s.sps()), kHlgCode);  // once is no repetition
  EXPECT_EQ(after_open_gop(s.sps(), s.transfer()), kHlgCode);
  EXPECT_EQ(after_open_gop({}), kHlgCode);  // a splice brings its parameter sets
  EXPECT_EQ(after_open_gop(s.sps()), kNoSei);
}

TEST_P(Bitstream, FindsTheSeiBehindLongAndEscapedMessages) {
  // Type 260 and 300 bytes that look like the SEI for PQ; then 00 00 01 00 00 03, escaped.
  Data messages{0xFF, 5, 0xFF, 45};
  for (int i = 0; i < 100; ++i) messages = joined(messages, {147, 1, kPqCode});
  messages = joined(messages, {5, 6, 0, 0, 3, 1, 0, 0, 3, 3});
  EXPECT_EQ(after({s.sei(messages), s.idr()}), kNoSei);
  EXPECT_EQ(after({s.sei(joined(messages, {147, 1, kHlgCode})), s.idr()}), kHlgCode);
}

TEST_P(Bitstream, IgnoresWhatOnlyLooksLikeTheSei) {
  Data damaged = s.transfer();
  damaged[0] |= 0x80;
  Data other_layer = s.transfer();
  other_layer[1] = 9;
  for (const Data& unit : {damaged, other_layer, s.sei({147, 0}), s.sei({147, 9, kHlgCode}),
                           s.unit(12, 40, {147, 1, kHlgCode, 0x80})}) {
    EXPECT_EQ(after({unit, s.idr()}), kNoSei) << testing::PrintToString(unit);
  }
}

TEST(ByteStream, TakesShortStartCodesAndPadding) {
  const Data data{9, 0, 0, 1, 6, 147, 1, 18, 0x80, 0, 0, 0, 0, 0, 1, 0, 0, 1, 5, 0x88, 1, 0, 1};
  const std::vector<NalUnit> units = split_nal_units(data, {Codec::h264, 0});
  ASSERT_EQ(units.size(), 2U);
  EXPECT_EQ(Data(units[0].payload.begin(), units[0].payload.end()), (Data{147, 1, 18, 0x80}));
  EXPECT_EQ(Data(units[1].payload.begin(), units[1].payload.end()), (Data{0x88, 1, 0, 1}));
}

void mutate(Data& data, std::mt19937& random) {
  constexpr uint8_t kTelling[] = {0, 0, 1, 3, 0x80, 147, 0xFF};
  for (unsigned edits = 1 + random() % 6; edits > 0 && !data.empty(); --edits) {
    const auto at = data.begin() + static_cast<ptrdiff_t>(random() % data.size());
    const uint8_t telling = kTelling[random() % std::size(kTelling)];
    switch (random() % 8) {
      case 0: data.erase(at, data.end()); break;
      case 1: data.erase(at); break;
      case 2: data.insert(at, 1 + random() % 4, telling); break;
      case 3:
      case 4: *at = telling; break;
      default: *at ^= 1 << random() % 8;
    }
  }
  data.shrink_to_fit();  // so that a sanitizer sees a read past the end
}

bool all_within(const std::vector<NalUnit>& units, const Data& data) {
  const uint8_t* next = data.data();
  for (const NalUnit& unit : units) {
    if (unit.payload.empty()) continue;
    if (unit.payload.data() < next) return false;
    next = unit.payload.data() + unit.payload.size();
  }
  return next <= data.data() + data.size();
}

TEST_P(Bitstream, MutatedInputStaysInBoundsAndIsForgottenAtTheNextSequence) {
  const Data sei = s.sei({5, 3, 0, 0, 3, 1, 6, 1, 0xC4, 147, 1, kHlgCode});
  const Data access_unit = s.framed({s.delimiter(), s.sps(), s.pps(), sei, s.idr(), s.filler()});
  const Data record = CodedStream{{s.framing.codec, 4}}.configuration({s.pps(), sei});
  std::mt19937 random(2163);
  int still_hlg = 0;
  constexpr int kRounds = 4000;
  for (int round = 0; round < kRounds; ++round) {
    Data data = record;
    mutate(data, random);
    if (const auto configuration = parse_decoder_configuration(data, s.framing.codec)) {
      ASSERT_TRUE(all_within(configuration->units, data)) << "round " << round;
      tracker.configure(configuration->units);
    }
    tracker.configure({});

    data = access_unit;
    mutate(data, random);
    const std::vector<NalUnit> units = split_nal_units(data, s.framing);
    ASSERT_TRUE(all_within(units, data)) << "round " << round;
    tracker.read(units);
    still_hlg += tracker.transfer() == kHlgCode ? 1 : 0;

    ASSERT_EQ(after({s.sps(), s.transfer(kPqCode), s.idr()}), kPqCode) << "round " << round;
    ASSERT_EQ(after({s.sps(), s.idr()}), kNoSei) << "round " << round;
  }
  // The mutations both reach the SEI and leave it whole.
  EXPECT_GT(still_hlg, kRounds / 20);
  EXPECT_LT(still_hlg, kRounds - kRounds / 20);
}

}  // namespace
}  // namespace hdrb::test
