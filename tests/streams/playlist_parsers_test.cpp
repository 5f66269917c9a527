// Addresses, times, and the text of HLS and DASH.

#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "input/playlists/address.h"
#include "input/playlists/dash_parser.h"
#include "input/playlists/hls_parser.h"
#include "input/playlists/playlist_error.h"
#include "input/playlists/playlist_text.h"
#include "input/playlists/renditions.h"

namespace hdrb {
namespace {

// RFC 3986, 5.4. Fragments are dropped, since they are not sent.
TEST(Address, ResolvesAsTheRfcsExamples) {
  const std::vector<std::pair<const char*, const char*>> examples{
      {"g", "http://a/b/c/g"},
      {"./g", "http://a/b/c/g"},
      {"g/", "http://a/b/c/g/"},
      {"/g", "http://a/g"},
      {"//g", "http://g"},
      {"?y", "http://a/b/c/d;p?y"},
      {"g?y", "http://a/b/c/g?y"},
      {"#s", "http://a/b/c/d;p?q"},
      {";x", "http://a/b/c/;x"},
      {"", "http://a/b/c/d;p?q"},
      {".", "http://a/b/c/"},
      {"..", "http://a/b/"},
      {"../g", "http://a/b/g"},
      {"../..", "http://a/"},
      {"../../../../g", "http://a/g"},
      {"/./g", "http://a/g"},
      {"g..", "http://a/b/c/g.."},
      {"./g/.", "http://a/b/c/g/"},
      {"g/../h", "http://a/b/c/h"},
      {"g?y/../x", "http://a/b/c/g?y/../x"}};
  for (const auto& [reference, wanted] : examples)
    EXPECT_EQ(resolve_address("http://a/b/c/d;p?q", reference), wanted);
}

TEST(Address, TakesWhatPlaylistsHold) {
  EXPECT_EQ(resolve_address("http://u:p@a?x=/y", "s.ts"), "http://u:p@a/s.ts");
  EXPECT_EQ(resolve_address("http://a/", "n-20:14 \r\n%41.ts"), "http://a/n-20:14%20%0D%0A%41.ts");
  EXPECT_EQ(resolve_address("http://a/", "HTTPS://b/s"), "https://b/s");
  EXPECT_EQ(resolve_address("/m/a?.m3u8", "../s #1.ts"), "/m/../s #1.ts");
  EXPECT_EQ(decoded_path("file://localhost/m/a%20b.ts?k=1"), "/m/a b.ts");
  EXPECT_EQ(address_name("data:;base64,c2VjcmV0"), "a data: URL");
}

TEST(PlaylistText, ReadsDatesAndDurations) {
  EXPECT_EQ(parse_iso_duration_ns("P0Y0M1DT1H2M3.5S"), 90'123'500'000'000);
  EXPECT_EQ(parse_iso_date_ns("2001-09-09T01:46:40Z"), 1'000'000'000 * kSecondNs);
  EXPECT_EQ(parse_iso_date_ns("2001-09-08T22:16:40.25-0330"), 1'000'000'000'250'000'000);
  for (const char* wrong : {"", "P", "PT", "PT1", "-PT1S", "PT1X", "P999Y"})
    EXPECT_FALSE(parse_iso_duration_ns(wrong)) << wrong;
  for (const char* wrong :
       {"2001-02-30T00:00:00Z", "2001-09-09", "9999-01-01T00:00:00Z", "2001-09-09T01:46:40+1"})
    EXPECT_FALSE(parse_iso_date_ns(wrong)) << wrong;
}

TEST(HlsParser, ReadsEachPackagersCueTags) {
  const std::vector<std::pair<std::string, Cue>> tags{
      {"#EXT-X-CUE-OUT", {CueKind::break_start}},
      {"#EXT-X-CUE-OUT:30.5", {CueKind::break_start, "", 30'500'000'000}},
      {R"(#EXT-X-CUE-OUT:ID="a,b",DURATION="30")", {CueKind::break_start, "a,b", 30 * kSecondNs}},
      {R"(#EXT-X-SCTE35:CUE="/DA=",ID="7",CUE-IN=YES)", {CueKind::break_end, "7"}},
      {R"(#EXT-X-DATERANGE:ID="x",START-DATE="2026-01-05T20:00:00Z",SCTE35-OUT=0xFC)",
       {CueKind::break_start, "x"}}};
  for (const auto& [tag, cue] : tags) {
    const HlsPlaylist playlist = parse_hls(
        "#EXTM3U\n#EXTINF:1\na\n" + tag + "\n#EXTINF:1\nb\n#EXT-X-CUE-OUT-CONT:1/30\n#EXTINF:1\nc");
    ASSERT_EQ(playlist.segments.size(), 3U);
    ASSERT_EQ(playlist.segments[1].cues.size(), 1U) << tag;
    EXPECT_EQ(playlist.segments[1].cues[0].cue, cue) << tag;
    EXPECT_TRUE(playlist.segments[0].cues.empty() && playlist.segments[2].cues.empty());
  }
}

TEST(HlsParser, AnOpenKeyBesideDrmIsEnough) {
  const std::string drm = "#EXT-X-KEY:METHOD=SAMPLE-AES,URI=\"k\",KEYFORMAT=\"com.widevine\"\n";
  const std::string text =
      "#EXTM3U\n#EXT-X-KEY:METHOD=AES-128,URI=\"k\"\n" + drm + "#EXTINF:1\na\n";
  EXPECT_TRUE(parse_hls(text).segments.at(0).media.key_address);
  EXPECT_THROW(parse_hls(text + drm + "#EXTINF:1\nb\n"), PlaylistError);
}

TEST(HlsParser, RefusesTooManySegments) {
  std::string text = "#EXTM3U\n";
  for (size_t count = 0; count <= kMaxPlaylistEntries; ++count) text += "#EXTINF:1\na\n";
  EXPECT_THROW(parse_hls(text), PlaylistError);
}

DashPeriod period_with(const std::string& segments) {
  const std::string text =
      R"(<d:MPD mediaPresentationDuration="PT20S"><d:BaseURL>v/</d:BaseURL><d:Period>
      <d:AdaptationSet contentType="video">)" +
      segments + R"(
      <d:Representation id="low" width="64" height="64" bandwidth="9"/>
      <d:Representation id="high" width="128" height="64" bandwidth="7">
      <d:BaseURL> ../w/ </d:BaseURL><d:SegmentTemplate startNumber="8"/>
      </d:Representation></d:AdaptationSet></d:Period></d:MPD>)";
  return parse_mpd(text, "http://a/m.mpd", highest_rendition).periods.at(0);
}

TEST(DashParser, InheritsATemplateAndWorksOutItsTimeline) {
  const DashPeriod period = period_with(R"(
      <d:SegmentTemplate timescale="10" media="$RepresentationID$-$Bandwidth$-$Number%03d$-$Time$$$">
      <d:SegmentTimeline><d:S d="20" r="-1"/><d:S t="60" d="15"/><d:S t="100" d="30" r="-1"/>
      </d:SegmentTimeline></d:SegmentTemplate>)");
  EXPECT_EQ(period.count(), 8);  // at 0, 20, 40, 60, 100, 130, 160 and 190
  EXPECT_EQ(period.segment(3).media.address, "http://a/w/high-7-011-60$");
  EXPECT_EQ(period.segment(7).media.address, "http://a/w/high-7-015-190$");
  for (int64_t index = 0; index < 7; ++index)
    EXPECT_EQ(period.index_from(period.position_after(index)), index + 1);
}

TEST(DashParser, RefusesNumbersThatWouldOverflow) {
  EXPECT_THROW(period_with(R"(<d:SegmentTemplate media="a"><d:SegmentTimeline>
      <d:S d="4000000000000" r="4000000000000"/></d:SegmentTimeline></d:SegmentTemplate>)"),
               PlaylistError);
  const DashPeriod wide =
      period_with(R"(<d:SegmentTemplate media="$Number%0999999999d$" duration="1"/>)");
  EXPECT_THROW(static_cast<void>(wide.segment(0)), PlaylistError);
}

}  // namespace
}  // namespace hdrb
