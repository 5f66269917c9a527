#include "spec/specification.h"

#include <gmock/gmock.h>

#include <random>
#include <stdexcept>

namespace hdrb::test {
namespace {

constexpr std::string_view kWholeSpec = R"(# A comment
[signal]
transfer = ["pq", "hlg"]
primaries = "bt2020"
matrix = "bt2020"
range = "narrow"
bits = [10, 12]
size = "3840x2160"
frame-rate = [25, "30000/1001"]
static-metadata = true

[limits]
jump = 4
mean-luminance = "5..160"
max-rgb = "declared"
p99.5 = 1e3

[longest]
black = 1.5
freeze = 5
)";

TEST(SpecificationFile, GivesEachValue) {
  const Specification expected{
      "a.toml",
      {Transfer::pq, Transfer::hlg},
      {Primaries::bt2020},
      {Matrix::bt2020},
      {Range::narrow},
      {10, 12},
      {{3840, 2160}},
      {25, 30000 / 1001.0},
      true,
      {{"jump", {}, 4}, {"mean-luminance", 5, 160}, {"max-rgb", {}, {}, true}, {"p99.5", {}, 1000}},
      1.5,
      5};
  EXPECT_EQ(parse_specification(kWholeSpec, "a.toml"), expected);

  std::string from_windows = "\xEF\xBB\xBF";
  for (const char letter : kWholeSpec)
    from_windows += letter == '\n' ? "\r\n" : std::string{letter};
  EXPECT_EQ(parse_specification(from_windows, "a.toml"), expected);
  EXPECT_EQ(parse_specification("[signal]\rbits\xC2\xA0= 10\r", "").bits, std::vector{10});
}

TEST(SpecificationFile, TakesOtherSpellings) {
  EXPECT_EQ(parse_specification("[signal]\ntransfer = ['SMPTE2084', 'arib-std-b67', 'BT.709']\n"
                                "primaries = 'smpte432'\nmatrix = 'bt2020nc'\nrange = ' TV '\n"
                                "bits = '10'\nsize = ['1920 X 1080', '1280×720']\n"
                                "[limits]\nmax-rgb = 'DECLARED'",
                                ""),
            parse_specification("[signal]\ntransfer = ['pq', 'hlg', 'bt1886']\nprimaries = 'p3'\n"
                                "matrix = 'bt2020'\nrange = 'narrow'\nbits = 10\n"
                                "size = ['1920x1080', '1280x720']\n[limits]\nmax-rgb = 'declared'",
                                ""));
}

TEST(SpecificationFile, NamesTheLineAndWhatToWrite) {
  for (const auto& [text, words] : std::initializer_list<std::pair<const char*, const char*>>{
           {"\n[singal]\nbits = 10", "the nearest is [signal]"},
           {"\n[Limits]\nil = 5", "the nearest is [limits]"},
           {"\nbits = 10", "belongs under [signal]"},
           {"\nsignal = 10", "on a line of its own"},
           {"[signal]\ntranfser = 'pq'", "the nearest is 'transfer'"},
           {"[signal]\nframe_rate = 25", "the nearest is 'frame-rate'"},
           {"[signal]\nblack = 2", "belongs under [longest]"},
           {"[signal]\ntransfer = 'hgl'", "the nearest is 'hlg'"},
           {"[signal]\ntransfer = 'smpte2048'", "the nearest is 'smpte2084'"},
           {"[signal]\nprimaries = 'rec2020'", "the nearest is 'bt2020'"},
           {"[signal]\ntransfer = pq", "straight quotes"},
           {"[signal]\ntransfer = “pq”", "straight quotes"},
           {"[signal]\nrange = []", "empty list"},
           {"[signal]\nrange = [['full']]", "narrow, full"},
           {"[signal]\nbits = '10-bit'", "no unit"},
           {"[signal]\nbits = 10.5", "from 8 to 16"},
           {"[signal]\nsize = '4K'", "3840x2160"},
           {"[signal]\nframe-rate = '25fps'", "no unit"},
           {"[signal]\nframe-rate = '25/0'", "30000/1001"},
           {"[signal]\nframe-rate = '29,97'", "29.97"},
           {"[signal]\nstatic-metadata = 'yes'", "true or false"},
           {"[limits]\nmax-rbg = 1000", "the nearest is 'max-rgb'"},
           {"[limits]\nmax-rgb = '1000 nits'", "no unit"},
           {"[limits]\nmax-rgb = '1,000'", "no unit"},
           {"[limits]\nmax-rgb = nan", "a number"},
           {"[limits]\nil = [2, 8]", "5..160"},
           {"[limits]\nil = 'declared'", "a number"},
           {"[limits]\nil = {}", "a number"},
           {"[limits]\njump = -4", "jump = 4"},
           {"[longest]\nfrezee = 1", "the nearest is 'freeze'"},
           {"[longest]\nblack = '500ms'", "seconds with no unit"},
           {"[longest]\nblack = 2s", "no unit"},
           {"[longest]\nblack = -1", "seconds"},
           {"[longest]\n[longest]", "not TOML"}}) {
    EXPECT_THAT([text = text] { parse_specification(text, "a.toml"); },
                testing::ThrowsMessage<std::invalid_argument>(testing::AllOf(
                    testing::StartsWith("a.toml: line 2: "), testing::HasSubstr(words))))
        << text;
  }
}

TEST(SpecificationFile, MustAskForSomethingInUtf8) {
  for (const auto& [text, words] : {std::pair{std::string("[signal]\n"), "asks for nothing"},
                                    {std::string("\xFF\xFE[\0", 4), "UTF-8"},
                                    {std::string("# cd/m\xB2\n[signal]\nbits = 10"), "UTF-8"}}) {
    EXPECT_THAT([text = text] { parse_specification(text, "a.toml"); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(words)));
  }
}

TEST(SpecificationFile, IsReadOrRefusedAfterAnyTypingError) {
  constexpr std::string_view kLetters = "[]{}\"'=.,#\n -_019ex";
  std::mt19937 random(1);
  int refused = 0;
  for (int i = 0; i < 2000; ++i) {
    std::string text(kWholeSpec);
    text.replace(random() % text.size(), random() % 3, 1, kLetters[random() % kLetters.size()]);
    try {
      parse_specification(text, "a.toml");
    } catch (const std::invalid_argument& error) {
      ++refused;
      ASSERT_THAT(error.what(), testing::StartsWith("a.toml: line ")) << text;
    }
  }
  EXPECT_GT(refused, 1000);
}

TEST(InstalledSpecifications, AreFoundByName) {
  EXPECT_TRUE(load_specification("HDR10").needs_static_metadata);
  EXPECT_EQ(load_specification("hlg").transfers, std::vector{Transfer::hlg});
  EXPECT_EQ(load_specification("sdr").transfers, std::vector{Transfer::bt1886});
  for (const char* name : {"hdr", "/"}) {
    EXPECT_THAT([&] { load_specification(name); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("hdr10, hlg")));
  }
}

}  // namespace
}  // namespace hdrb::test
