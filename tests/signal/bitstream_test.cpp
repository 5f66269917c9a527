#include <gtest/gtest.h>

#include <optional>
#include <random>
#include <string>

#include "bitstream/transfer_tracker.h"
#include "signal/coded_stream.h"

namespace hdrb::test {
namespace {

constexpr int kNoSei = -1;

class Bitstream : public testing::TestWithParam<CodedStream> {
 protected:
  void SetUp() override { tracker.configure(s.framing.codec, {}); }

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
  for (int i = 0; i < 100; ++i) messages = concatenated(messages, {147, 1, kPqCode});
  messages = concatenated(messages, {5, 6, 0, 0, 3, 1, 0, 0, 3, 3});
  EXPECT_EQ(after({s.sei(messages), s.idr()}), kNoSei);
  EXPECT_EQ(after({s.sei(concatenated(messages, {147, 1, kHlgCode})), s.idr()}), kHlgCode);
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

// Each optional part of the syntax is present, and the VUI says BT.2020, PQ and BT.2020.
Data full_sps(const CodedStream& s) {
  const auto ones = [](size_t count) { return std::string(count, '1'); };
  std::string bits;
  if (s.is_h264()) {
    bits = "11110100 00000000 00011110 1 00100 0 011 011 0";               // High 4:4:4, 10 bits
    bits += "1 1" + ones(16) + "1 000010001 0000 1" + ones(64) + "00000";  // lists; -8 ends one
    bits += "1 010 0 011 010 011 00100 1";            // order count type 1, with two offsets
    bits += "010 0 00111 00110 0 1 1 1 1 010 1 011";  // fields and cropping
  } else {
    bits = "0000 001 1" + ones(96) + "11" + std::string(14, '0') + ones(96);  // two sub-layers
    bits += "1 00100 0 00111 00110 1 1 010 1 011 011 011 00101";  // 4:4:4, cropped, 8-bit counts
    bits += "1 010 1 1 011 010 1 1 010 1 010 1 1";                // buffering and block sizes
    bits += "1 1";                                                // scaling lists
    for (const size_t values : {16, 64, 65}) bits += "1" + ones(values) + "0010 01 01 01 01";
    bits += "01 1" + ones(65) + "0 1 1 01110111 1 010 0";  // and PCM
    bits += "00100 011 010 1 1 010 0 1 1";                 // three sets; the first has 3 pictures
    bits += "1 0 1 1 00 01 00";                            // the second keeps 2 of 4
    bits += "1 1 010 1 1 00";
    bits += "1 011 000000011 000000100 0 1";  // two long-term references
  }
  bits += "1 1 11111111 00000000 00000000 00000000 00000001 1 0 1 101 0 1";
  bits += "00001001 00010000 00001001 1";
  std::erase(bits, ' ');
  bits.append(-bits.size() % 8, '0');
  Data payload;
  int zeros = 0;
  for (size_t at = 0; at < bits.size(); at += 8) {
    const auto byte = static_cast<uint8_t>(std::stoi(bits.substr(at, 8), nullptr, 2));
    if (zeros == 2 && byte <= 3) payload.push_back(3);
    zeros = byte != 0 ? 0 : zeros % 2 + 1;
    payload.push_back(byte);
  }
  return s.unit(7, 33, payload);
}

TEST_P(Bitstream, TheVuiCountsOnceTheStreamHasHadTheSei) {
  after({full_sps(s), s.idr()});
  EXPECT_EQ(tracker.colour(), ColourCodes{});
  after({full_sps(s), s.transfer(), s.idr()});
  EXPECT_EQ(tracker.colour(), (ColourCodes{9, kHlgCode, 9}));
  after({full_sps(s), s.idr()});
  EXPECT_EQ(tracker.colour(), (ColourCodes{9, kPqCode, 9}));
  Data cut_short = full_sps(s);
  cut_short.resize(cut_short.size() - 2);
  after({cut_short, s.idr()});
  EXPECT_EQ(tracker.colour(), ColourCodes{});
}

void mutate(Data& data, std::mt19937& random) {
  constexpr uint8_t kSpecialBytes[] = {0, 0, 1, 3, 0x80, 147, 0xFF};
  for (unsigned edits = 1 + random() % 6; edits > 0 && !data.empty(); --edits) {
    const auto at = data.begin() + static_cast<ptrdiff_t>(random() % data.size());
    const uint8_t special = kSpecialBytes[random() % std::size(kSpecialBytes)];
    switch (random() % 8) {
      case 0: data.erase(at, data.end()); break;
      case 1: data.erase(at); break;
      case 2: data.insert(at, 1 + random() % 4, special); break;
      case 3:
      case 4: *at = special; break;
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
  const Data access_unit =
      s.framed({s.delimiter(), full_sps(s), s.pps(), sei, s.idr(), s.filler()});
  const Data record = CodedStream{{s.framing.codec, 4}}.configuration({s.pps(), sei});
  std::mt19937 random(2163);
  int still_hlg = 0;
  constexpr int kRounds = 4000;
  for (int round = 0; round < kRounds; ++round) {
    Data data = record;
    mutate(data, random);
    if (const auto configuration = parse_decoder_configuration(data, s.framing.codec)) {
      ASSERT_TRUE(all_within(configuration->units, data)) << "round " << round;
      tracker.configure(s.framing.codec, configuration->units);
    }
    tracker.configure(s.framing.codec, {});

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
