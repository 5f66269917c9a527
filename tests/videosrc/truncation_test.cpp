#include <fmt/format.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>

#include "input/containers/container_units.h"
#include "input/containers/truncation.h"

namespace hdrb::test {
namespace {

Truncation truncation_of(const std::string& file) {
  TruncationCheck check;
  check.feed(0, file);
  return check.finish(file.size());
}

void expect_only_the_whole_file_to_pass(const std::string& file) {
  EXPECT_EQ(truncation_of(file), Truncation::none_seen);
  EXPECT_EQ(truncation_of(file.substr(0, file.size() - 1)), Truncation::certain);
}

std::string big_endian_bytes(uint64_t value, int count) {
  std::string bytes;
  while (count-- > 0) bytes.push_back(static_cast<char>(value >> 8 * count));
  return bytes;
}

std::string box(const char* type, size_t content_bytes) {
  return big_endian_bytes(8 + content_bytes, 4) + type + std::string(content_bytes, '\0');
}

std::string box_64(const char* type, size_t content_bytes) {
  return big_endian_bytes(1, 4) + type + big_endian_bytes(16 + content_bytes, 8) +
         std::string(content_bytes, '\0');
}

TEST(Mp4, TruncationIsSeenInAndAfterAnMdatWithA64BitLength) {
  expect_only_the_whole_file_to_pass(box("ftyp", 8) + box("moov", 99) + box_64("mdat", 5000));
  expect_only_the_whole_file_to_pass(box("ftyp", 8) + box_64("mdat", 5000) + box("moov", 99));
}

TEST(Mp4, TheIndexIsFirstOnlyIfItIsSeenBeforeTheMedia) {
  const std::string type = box("ftyp", 8);
  EXPECT_TRUE(has_mp4_index_first(type + box_64("free", 9) + box("moov", 99).substr(0, 8)));
  EXPECT_FALSE(has_mp4_index_first(type + box_64("free", 9) + box_64("mdat", 9) + box("moov", 9)));
  EXPECT_FALSE(has_mp4_index_first(type + box("free", 5000).substr(0, 100)));
  EXPECT_FALSE(has_mp4_index_first(type + box_64("free", 9).substr(0, 12)));
}

TEST(Y4m, TruncationIsSeenInEveryColourSpace) {
  // The bytes in a frame of 34 x 18 pixels.
  for (const auto& [colour, frame_bytes] : {std::pair("", 918),
                                            {" C420jpeg", 918},
                                            {" C420mpeg2", 918},
                                            {" C420p9", 1836},
                                            {" C422p10", 2448},
                                            {" C411", 936},
                                            {" C444", 1836},
                                            {" C444alpha", 2448},
                                            {" Cmono", 612},
                                            {" Cmono9", 1224},
                                            {" Cmono16", 1224}}) {
    SCOPED_TRACE(colour);
    expect_only_the_whole_file_to_pass(fmt::format(
        "YUV4MPEG2 W34 H18 F25:1{0}\nFRAME\n{1}FRAME\n{1}", colour, std::string(frame_bytes, 'x')));
  }
}

}  // namespace
}  // namespace hdrb::test
