// SCTE-35 sections, against the samples in the standard's section 14.

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <span>
#include <string_view>
#include <vector>

#include "input/cues/cue_finder.h"
#include "input/cues/scte35.h"
#include "input/playlists/hls_attributes.h"

namespace hdrb {
namespace {

constexpr std::string_view kPlacementStart =
    "0xFC3034000000000000FFFFF00506FE72BD0050001E021C435545494800008E7FCF0001A599B00808000000002CA0"
    "A18A3402009AC9D17E";
constexpr std::string_view kSpliceInsert =
    "0xFC302F000000000000FFFFF014054800008F7FEFFE7369C02EFE0052CCF500000000000A00084355454900000135"
    "62DBA30A";

std::vector<uint8_t> section_bytes(std::string_view hexadecimal) {
  return parse_hexadecimal(hexadecimal).value_or(std::vector<uint8_t>());
}

// So that a changed section gets past the check of its CRC.
void reseal(std::vector<uint8_t>& section) {
  uint32_t crc = UINT32_MAX;
  for (size_t at = 0; at + 4 < section.size(); ++at) {
    crc ^= uint32_t{section[at]} << 24;
    for (int bit = 0; bit < 8; ++bit) crc = crc << 1 ^ (crc >> 31) * 0x04C11DB7;
  }
  for (size_t at = 1; at <= 4; ++at, crc >>= 8) section[section.size() - at] = crc & 0xFF;
}

TEST(Scte35, ReadsATimeSignal) {
  const SpliceInfo info = parse_scte35(section_bytes(kPlacementStart));
  EXPECT_EQ(info.pts, 0x072BD0050);
  ASSERT_EQ(info.notices.size(), 1U);
  EXPECT_EQ(info.notices[0].cue, (Cue{CueKind::break_start, "1207959694", 307'000'000'000}));
  EXPECT_FALSE(info.notices[0].returns_by_itself);
}

TEST(Scte35, ReadsASpliceInsert) {
  const SpliceInfo info = parse_scte35(section_bytes(kSpliceInsert));
  EXPECT_EQ(info.pts, 0x07369C02E);
  ASSERT_EQ(info.notices.size(), 1U);
  EXPECT_EQ(info.notices[0].cue, (Cue{CueKind::break_start, "1207959695", 60'293'566'667}));
  EXPECT_TRUE(info.notices[0].returns_by_itself);
}

TEST(Scte35, AnyCutOrFlippedBitIsDamage) {
  for (const std::string_view sample : {kPlacementStart, kSpliceInsert}) {
    const std::vector<uint8_t> whole = section_bytes(sample);
    ASSERT_GT(whole.size(), 40U);
    for (size_t at = 0; at < whole.size(); ++at) {
      std::vector<uint8_t> changed = whole;
      changed[at] ^= 0x10;
      EXPECT_EQ(parse_scte35(changed).fault, SpliceInfo::Fault::damaged) << at;
      changed = whole;
      changed.resize(at);
      changed.shrink_to_fit();
      EXPECT_EQ(parse_scte35(changed).fault, SpliceInfo::Fault::damaged) << at;
    }
  }
}

TEST(Scte35, WrongLengthsUnderARightCrcGiveNoCue) {
  std::mt19937 random(1);
  int damaged = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::vector<uint8_t> section = section_bytes(trial % 2 == 0 ? kPlacementStart : kSpliceInsert);
    section[11 + random() % (section.size() - 15)] = random() & 0xFF;
    reseal(section);
    const SpliceInfo info = parse_scte35(section);
    damaged += info.fault == SpliceInfo::Fault::damaged ? 1 : 0;
    EXPECT_TRUE(info.fault == SpliceInfo::Fault::none || info.notices.empty());
  }
  EXPECT_GT(damaged, 100);
  EXPECT_LT(damaged, 2500);
}

void add_section_packet(std::vector<uint8_t>& stream, uint8_t pid,
                        const std::vector<uint8_t>& section) {
  const size_t end = stream.size() + 188;
  stream.insert(stream.end(), {0x47, 0x40, pid, 0x10, 0});
  stream.insert(stream.end(), section.begin(), section.end());
  stream.resize(end, 0xFF);
}

TEST(CueFinder, GivesEachProgrammeItsOwnCuesFromPiecesOfAnySize) {
  std::vector<uint8_t> stream;
  for (const uint8_t base : {0x30, 0x40}) {
    std::vector<uint8_t> map =
        section_bytes("0x02B0170001C10000E000F0001BE000F00086E000F00000000000");
    map[14] = base + 1;  // the video
    map[19] = base + 2;  // its cues
    reseal(map);
    add_section_packet(stream, base, map);
  }
  add_section_packet(stream, 0x32, section_bytes(kPlacementStart));
  add_section_packet(stream, 0x42, section_bytes(kSpliceInsert));
  for (const size_t piece : {1, 100, 188, 752}) {
    CueFinder finder;
    for (size_t at = 0; at < stream.size(); at += piece)
      finder.feed(static_cast<int64_t>(at),
                  std::span(stream).subspan(at, std::min(piece, stream.size() - at)));
    const auto notices =
        finder.take({.pid = 0x41, .offset = 752, .pts = 0x07369C02E - 90000, .shown_ns = 5},
                    [](const Warning& warning) { ADD_FAILURE() << warning.message; });
    ASSERT_EQ(notices.size(), 1U);
    EXPECT_EQ(notices[0].cue.id, "1207959695");
    EXPECT_EQ(notices[0].time_ns, 1'000'000'005);
  }
}

}  // namespace
}  // namespace hdrb
