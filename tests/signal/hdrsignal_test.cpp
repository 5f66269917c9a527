#include <fmt/format.h>
#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "signal/coded_stream.h"
#include "support/harness.h"
#include "support/video_buffers.h"

namespace hdrb::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* kSdr2020 = "bt2020-10";
const CodedStream kHevc{{Codec::h265, 0}};

std::string coded_caps(const CodedStream& stream, const std::string& colorimetry = kSdr2020,
                       const char* alignment = "au", const Data& configuration = {}) {
  std::string caps =
      fmt::format("video/x-h26{},alignment={},stream-format=", stream.is_h264() ? 4 : 5, alignment);
  if (stream.framing.length_bytes == 0) {
    caps += "byte-stream";
  } else {
    const Data record = configuration.empty() ? stream.configuration({}) : configuration;
    caps += fmt::format("{},codec_data=(buffer){:02x}", stream.is_h264() ? "avc" : "hvc1",
                        fmt::join(record, ""));
  }
  return colorimetry.empty() ? caps : fmt::format("{},colorimetry={}", caps, colorimetry);
}

// Tells what comes out: each caps event by its colorimetry, and each buffer by its number.
class SignalHarness : public Harness {
 public:
  SignalHarness(const CodedStream& stream, const std::string& caps,
                const std::string& launch = "hdrsignal")
      : Harness(launch, ""), stream_(stream) {
    gst_pad_add_probe(get()->sinkpad, GST_PAD_PROBE_TYPE_DATA_DOWNSTREAM, note, this, nullptr);
    set_caps(caps);
  }

  void send(const Units& units) {
    const Data data = stream_.framed(units);
    GstBuffer* buffer = gst_buffer_new_memdup(data.data(), data.size());
    GST_BUFFER_OFFSET(buffer) = sent_.size();
    sent_.emplace_back(buffer, data);
    last_flow = gst_harness_push(get(), buffer);
  }

  // Since the last call.
  std::string output() { return fmt::format("{}", fmt::join(std::exchange(output_, {}), " ")); }

 private:
  static GstPadProbeReturn note(GstPad* /*pad*/, GstPadProbeInfo* info, gpointer data) {
    auto& self = *static_cast<SignalHarness*>(data);
    if (GST_IS_BUFFER(info->data)) {
      GstBuffer* buffer = GST_PAD_PROBE_INFO_BUFFER(info);
      EXPECT_EQ(std::pair(buffer, bytes_of(buffer)), self.sent_.at(GST_BUFFER_OFFSET(buffer)));
      self.output_.push_back(std::to_string(GST_BUFFER_OFFSET(buffer)));
    } else if (GST_EVENT_TYPE(info->data) == GST_EVENT_CAPS) {
      GstCaps* caps = nullptr;
      gst_event_parse_caps(GST_PAD_PROBE_INFO_EVENT(info), &caps);
      const char* name = gst_structure_get_string(gst_caps_get_structure(caps, 0), "colorimetry");
      self.output_.emplace_back(name != nullptr ? name : "untagged");
    } else if (GST_EVENT_TYPE(info->data) != GST_EVENT_STREAM_START) {
      self.output_.emplace_back(GST_EVENT_TYPE_NAME(info->data));
    }
    return GST_PAD_PROBE_OK;
  }

  CodedStream stream_;
  std::vector<std::pair<GstBuffer*, Data>> sent_;
  std::vector<std::string> output_;
};

TEST(HdrSignal, FollowsSplicesWithAndWithoutNewCaps) {
  for (const CodedStream& s : every_framing()) {
    SignalHarness harness(s, coded_caps(s));
    harness.send({s.sps(), s.transfer(), s.idr()});
    harness.send({s.delta()});
    harness.send({s.sps(), s.transfer(), s.idr()});
    EXPECT_EQ(harness.output(), "bt2100-hlg segment 0 1 2");
    harness.send({s.sps(), s.idr()});
    harness.send({s.sps(), s.transfer(), s.idr()});
    harness.set_caps(coded_caps(s, kPq));
    harness.send({s.sps(), s.idr()});
    harness.set_caps(coded_caps(s));
    harness.send({s.sps(), s.transfer(), s.idr()});
    EXPECT_EQ(harness.output(), "bt2020-10 3 bt2100-hlg 4 bt2100-pq 5 bt2100-hlg 6");
    harness.set_caps(coded_caps(s) + ",framerate=50/1");
    harness.send({s.delta()});
    EXPECT_EQ(harness.output(), "bt2100-hlg 7");
    EXPECT_THAT(harness.warnings(), IsEmpty());
  }
}

TEST(HdrSignal, CapsGoAheadOfTheParameterSetsWhenEachUnitIsABuffer) {
  for (const CodedStream& s : every_framing()) {
    SignalHarness harness(s, coded_caps(s, kSdr2020, "nal"));
    for (const Data& unit : {s.sps(), s.idr(), s.filler()}) harness.send({unit});
    EXPECT_EQ(harness.output(), "bt2020-10 segment 0 1 2");
    for (const Data& unit : {s.delimiter(), s.sps(), s.transfer()}) harness.send({unit});
    gst_harness_push_event(harness.get(), gst_event_new_tag(gst_tag_list_new_empty()));
    EXPECT_EQ(harness.output(), "");
    for (const Data& unit : {s.idr(), s.second_idr_slice(), s.delimiter()}) harness.send({unit});
    harness.end();
    EXPECT_EQ(harness.output(), "bt2100-hlg 3 4 5 tag 6 7 8 eos");
  }
}

TEST(HdrSignal, PicturesBeforeTheFirstKeyFrameTakeItsTransfer) {
  for (const CodedStream& s : every_framing()) {
    SignalHarness harness(s, coded_caps(s));
    harness.send({s.delta()});
    harness.send({s.delta()});
    harness.send({s.sps(), s.transfer(), s.idr()});
    EXPECT_EQ(harness.output(), "bt2100-hlg segment 0 1 2");
    harness.flush();
    harness.send({s.delta()});
    harness.send({s.sps(), s.idr()});
    EXPECT_EQ(harness.output(), "bt2020-10 segment 3 4");
  }
}

TEST(HdrSignal, DoesNotWaitForEverForAKeyFrame) {
  SignalHarness endless(kHevc, coded_caps(kHevc));
  for (int i = 0; i < 301; ++i) endless.send({kHevc.delta()});
  EXPECT_EQ(gst_harness_buffers_received(endless.get()), 301U);

  SignalHarness brief(kHevc, coded_caps(kHevc));
  brief.send({kHevc.delta()});
  gst_harness_push_event(brief.get(), gst_event_new_gap(0, GST_SECOND));
  brief.send({kHevc.delta()});
  brief.end();
  EXPECT_EQ(brief.output(), "bt2020-10 segment 0 gap 1 eos");
}

TEST(HdrSignal, CapsAndTagsThatWereWaitingOutlastAFlush) {
  SignalHarness harness(kHevc, coded_caps(kHevc));
  gst_harness_push_event(harness.get(), gst_event_new_tag(gst_tag_list_new_empty()));
  harness.send({kHevc.transfer(kPqCode)});
  harness.flush();
  harness.send({kHevc.sps(), kHevc.idr()});
  EXPECT_EQ(harness.output(), "bt2020-10 tag segment 1");
}

TEST(HdrSignal, ReadsTheSeiInCodecData) {
  for (const CodedStream& s : every_framing()) {
    if (s.framing.length_bytes == 0) continue;
    SignalHarness harness(s, coded_caps(s, kSdr2020, "au", s.configuration({s.transfer()})));
    harness.send({s.idr()});
    harness.send({s.idr()});
    harness.send({s.transfer(kPqCode), s.idr()});
    harness.set_caps(coded_caps(s, kSdr2020, "au", s.configuration({}, 8)));
    harness.send({s.recovery_point(), s.open_gop_slice()});
    EXPECT_EQ(harness.output(), "bt2100-hlg segment 0 1 bt2100-pq 2 bt2020-10 3");
  }
}

TEST(HdrSignal, ChangesNothingButTheTransfer) {
  // GStreamer's numbers: range, matrix, transfer and primaries. 15 is HLG.
  for (const auto& [before, after] : {std::pair("1:3:5:11", "1:3:15:11"), {"", "0:0:15:0"}}) {
    SignalHarness harness(kHevc, coded_caps(kHevc, before) + ",width=64");
    harness.send({kHevc.sps(), kHevc.transfer(), kHevc.idr()});
    const CapsPtr expected(gst_caps_from_string((coded_caps(kHevc, after) + ",width=64").c_str()));
    const CapsPtr output(gst_pad_get_current_caps(harness.get()->sinkpad));
    EXPECT_TRUE(gst_caps_is_equal(output.get(), expected.get())) << harness.output_caps();
  }
}

TEST(HdrSignal, DownstreamMayAskForHlg) {
  SignalHarness harness(kHevc, coded_caps(kHevc),
                        "hdrsignal ! capsfilter caps=video/x-h265,colorimetry=bt2100-hlg");
  harness.send({kHevc.sps(), kHevc.transfer(), kHevc.idr()});
  EXPECT_EQ(harness.output(), "bt2100-hlg segment 0");
  harness.send({kHevc.sps(), kHevc.idr()});
  EXPECT_EQ(harness.last_flow, GST_FLOW_NOT_NEGOTIATED);
}

TEST(HdrSignal, WarnsRatherThanRestartADecoderWhereItWouldLosePictures) {
  SignalHarness harness(kHevc, coded_caps(kHevc));
  harness.send({kHevc.sps(), kHevc.idr()});
  harness.send({kHevc.transfer(), kHevc.delta()});
  harness.send({kHevc.transfer(), kHevc.idr()});
  harness.send({kHevc.sps(), kHevc.transfer(), kHevc.idr()});
  EXPECT_EQ(harness.output(), "bt2020-10 segment 0 1 2 bt2100-hlg 3");
  EXPECT_THAT(harness.warnings(), ElementsAre(HasSubstr("next key frame")));
}

TEST(HdrSignal, WarnsOnceOfATransferThatCapsCannotExpress) {
  SignalHarness harness(kHevc, coded_caps(kHevc));
  for (int i = 0; i < 2; ++i) harness.send({kHevc.sps(), kHevc.transfer(200), kHevc.idr()});
  EXPECT_EQ(harness.output(), "bt2020-10 segment 0 1");
  EXPECT_THAT(harness.warnings(), ElementsAre(HasSubstr("characteristics 200")));
}

TEST(HdrSignal, SaysWhyItCannotReadAStream) {
  for (const auto& [caps, cause] :
       {std::pair("video/x-h264,stream-format=byte-stream", "put h264parse before"),
        {"video/x-h265,stream-format=hvc1,codec_data=(buffer)0102", "codec_data"}}) {
    Harness harness("hdrsignal", caps);
    EXPECT_THAT(harness.errors(), testing::Contains(HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace hdrb::test
