#include <gmock/gmock.h>
#include <gst/controller/controller.h>
#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>
#include <gtest/gtest.h>

#include <cstring>

#include "convert/plain_conversion.h"
#include "support/converter_harness.h"

namespace hdrb::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr Codes kSdrWhiteCodes{940, 512, 512};
constexpr Signal kBt709At203{.transfer = Transfer::bt1886,
                             .matrix = Matrix::bt709,
                             .primaries = Primaries::bt709,
                             .display = {.sdr_white_nits = 203}};
constexpr std::array kConvertedFormats{
    "I420_10LE", "I422_10LE", "Y444_10LE", "I420_12LE", "I422_12LE", "Y444_12LE", "Y444_16LE",
    "P010_10LE", "P012_LE",   "P016_LE",   "Y210",      "Y212_LE",   "v210"};

std::string small_caps(const std::string& colorimetry, const std::string& more = "",
                       const std::string& format = "I420_10LE") {
  return video_caps(format, 16, 8, colorimetry, ",framerate=25/1" + more);
}

// Flat pictures through a pipeline, 25 a second.
class FlatFeed : public Harness {
 public:
  FlatFeed(const std::string& launch, const std::string& caps)
      : Harness(launch, caps), caps_(caps) {}

  void switch_to(const std::string& caps) { set_caps(caps_ = caps); }
  BufferPtr frame(const Codes& codes) {
    BufferPtr buffer = flat_buffer(codes, caps_);
    GST_BUFFER_PTS(buffer.get()) = frames_++ * GST_SECOND / 25;
    return buffer;
  }
  int luma_of(const Codes& codes) {
    const BufferPtr output = push(frame(codes));
    if (!output) throw std::runtime_error("no output: " + joined(errors(), "; "));
    return from_buffer(output.get(), output_caps()).at(0, 3, 3);
  }
  bool passes(const Codes& codes) {
    const BufferPtr input = frame(codes);
    return push(BufferPtr(gst_buffer_ref(input.get()))).get() == input.get();
  }
  [[nodiscard]] double applied_gain() const {
    double stops = NAN;
    g_object_get(element("hdrconvert").get(), "applied-gain", &stops, nullptr);
    return stops;
  }

 private:
  std::string caps_;
  uint64_t frames_ = 0;
};

TEST(HdrConvert, KeepsAnHdrTransferAndMakesSdrPq) {
  for (const auto& [from, to] : {std::pair(kPq, kPq), {kHlg, kHlg}, {"bt709", kPq}}) {
    FlatFeed feed("hdrconvert ! videoconvert", small_caps(from));
    EXPECT_EQ(feed.luma_of(kSdrWhiteCodes), from == to ? 940 : 573);
    EXPECT_THAT(feed.output_caps(), HasSubstr(to));
  }
}

TEST(HdrConvert, FollowsItsProperties) {
  const auto luma = [](const std::string& properties, const std::string& from, const char* to,
                       int code) {
    return FlatFeed(fmt::format("hdrconvert {} ! capsfilter caps=video/x-raw,colorimetry={}",
                                properties, to),
                    from)
        .luma_of({code, 512, 512});
  };
  EXPECT_EQ(luma("", small_caps("bt709"), kHlg, 940), 721);
  EXPECT_EQ(luma("sdr-white=100 n-threads=2", small_caps("bt709"), kPq, 940), 509);
  EXPECT_EQ(luma("hlg-peak=2000", small_caps(kHlg), kPq, 940), 789);
  EXPECT_EQ(luma("gain=-1", small_caps(kPq), kPq, 573), 511);

  // PQ's code 723 is 1000 cd/m², which a source that reaches 4000 must leave room above.
  const PlainConversion rolled{.target = Transfer::hlg, .pq_peak_nits = 4000};
  const double nits = pq_eotf((723 - 64) / 876.0);
  const double lower = rolled.codes_of({nits, nits, nits})[0];
  const std::string bright = small_caps(kPq, ",content-light-level=(string)4000:400");
  EXPECT_LT(lower, 930);
  EXPECT_NEAR(luma("", bright, kHlg, 723), lower, 1);
  EXPECT_NEAR(luma("source-peak=4000", small_caps(kPq), kHlg, 723), lower, 1);
  EXPECT_EQ(luma("", small_caps(kPq), kHlg, 723), 940);
  EXPECT_EQ(luma("tone-map=clip", bright, kHlg, 723), 940);
}

TEST(HdrConvert, ChoosesTheNearestFormat) {
  for (const auto& [from, to] : {std::pair("I420", "I420_10LE"),
                                 {"UYVY", "I422_10LE"},
                                 {"RGB", "Y444_10LE"},
                                 {"GRAY8", "I420_10LE"},
                                 {"GBR_12LE", "Y444_12LE"},
                                 {"v210", "v210"},
                                 {"P010_10LE", "P010_10LE"}}) {
    FlatFeed feed("hdrconvert ! videoconvert", small_caps("", "", from));
    feed.luma_of({100, 100, 100});
    EXPECT_THAT(feed.output_caps(), HasSubstr(to)) << from;
  }
}

TEST(HdrConvert, ReadsEveryFormat) {
  for (const GstVideoFormat format : packable_formats()) {
    const GstVideoFormatInfo& info = *gst_video_format_get_info(format);
    if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE(&info)) continue;  // its codes are not the ones packed
    const bool rgb = GST_VIDEO_FORMAT_INFO_IS_RGB(&info);
    const std::string caps = video_caps(info.name, 64, 32, rgb ? "2:1:5:1" : "bt709");
    const CodedPicture picture = picture_for(caps).noise(format);
    Picture view = picture.view();
    view.has_chroma = !GST_VIDEO_FORMAT_INFO_IS_GRAY(&info);
    PlainConversion plain{kBt709At203};
    if (rgb) plain.source.matrix = Matrix::rgb;
    ConverterHarness harness("hdrconvert", caps, "Y444_10LE");
    EXPECT_LT(plain.error_codes(view, harness.convert(picture)), 1.0) << info.name;
  }
}

TEST(HdrConvert, WritesEveryFormat) {
  for (const char* format : kConvertedFormats) {
    for (const int width : {2, 50, 64}) {
      const std::string caps = video_caps("Y444_10LE", width, 7, "bt709");
      const CodedPicture picture = picture_for(caps).noise(width);
      ConverterHarness harness("hdrconvert", caps, format);
      EXPECT_LT(PlainConversion{kBt709At203}.error_codes(picture.view(), harness.convert(picture)),
                1.0)
          << format << " at " << width;
    }
  }
}

TEST(HdrConvert, SitesChromaAsItsCapsSay) {
  struct Case {
    const char* input;
    const char* output;
    ChromaGrid grid;
  };
  for (const auto& [input, output, grid] :
       {Case{"", ",chroma-site=jpeg", {1, 1, 0.5, 0.5}},
        {"", ",chroma-site=cosited", {1, 1, 0.0, 0.0}},
        {",interlace-mode=interleaved", "", {1, 1, 0.0, 0.5, true}},
        {",interlace-mode=alternate", "", {1, 1, 0.0, 0.25}}}) {
    const std::string caps = small_caps("bt709", input, "Y444_10LE");
    const CodedPicture picture = picture_for(caps).noise(1);
    Harness harness(fmt::format("hdrconvert ! capsfilter caps=\"{},format=I420_10LE{}\"",
                                caps.substr(0, caps.find(',')), output),
                    caps);
    BufferPtr buffer = to_buffer(picture, caps);
    if (std::strstr(input, "alternate") != nullptr)
      GST_BUFFER_FLAG_SET(buffer.get(), GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
    const BufferPtr converted = harness.push(std::move(buffer));
    ASSERT_TRUE(converted) << input << output;
    CodedPicture result = from_buffer(converted.get(), harness.output_caps());
    result.grid = grid;
    EXPECT_LT(PlainConversion{kBt709At203}.error_codes(picture.view(), result), 1.0)
        << input << output;
  }
}

TEST(HdrConvert, FollowsAChangeOfInputWithTheSameOutputCaps) {
  FlatFeed feed("hdrconvert", small_caps(kHlg, ",content-light-level=(string)300:100"));
  EXPECT_EQ(feed.luma_of({721, 512, 512}), 721);
  const std::string first = feed.output_caps();
  EXPECT_THAT(first, Not(HasSubstr("content-light-level")));
  const guint events = gst_harness_events_received(feed.get());

  feed.switch_to(small_caps("bt709", ",chroma-site=jpeg,interlace-mode=progressive", "I420"));
  EXPECT_EQ(feed.luma_of({235, 128, 128}), 721);
  feed.switch_to(small_caps(kPq, ",pixel-aspect-ratio=1/1,multiview-mode=mono", "v210"));
  EXPECT_EQ(feed.luma_of({573, 512, 512}), 721);
  feed.switch_to(small_caps(kHlg));
  EXPECT_TRUE(feed.passes({721, 512, 512}));
  EXPECT_EQ(feed.output_caps(), first);
  EXPECT_EQ(gst_harness_events_received(feed.get()), events);

  // A new size must pass, and the signal still stays.
  feed.switch_to(video_caps("Y444", 32, 8, "bt709"));
  EXPECT_EQ(feed.luma_of({235, 128, 128}), 721);
  EXPECT_THAT(feed.output_caps(), HasSubstr("I420_10LE"));
}

TEST(HdrConvert, PassesWhatNeedsNoChange) {
  FlatFeed feed("hdrconvert", small_caps(kPq, ",chroma-site=dv"));
  EXPECT_TRUE(feed.passes({1000, 512, 512}));
  feed.set("gain", "-1", "hdrconvert");
  EXPECT_EQ(feed.luma_of({573, 512, 512}), 511);
  EXPECT_EQ(feed.applied_gain(), -1.0);
  feed.set("gain", "0", "hdrconvert");
  EXPECT_TRUE(feed.passes({1000, 512, 512}));
}

TEST(HdrConvert, KeepsTheCodesWhereOnlyTheLayoutChanges) {
  for (const auto& [from, to] : {std::pair("I420_10LE", "P010_10LE"),
                                 {"P010_10LE", "I420_10LE"},
                                 {"v210", "I422_10LE"},
                                 {"Y210", "v210"}}) {
    for (const int width : {50, 51}) {
      const std::string caps = video_caps(from, width, 7, kHlg);
      const CodedPicture picture = picture_for(caps).noise(1);
      EXPECT_EQ(ConverterHarness("hdrconvert", caps, to).convert(picture).planes, picture.planes)
          << from << " at " << width;
    }
  }
}

TEST(HdrConvert, DoesNotPassPaddedRowsToWhatCannotReadThem) {
  const std::string wide = video_caps("I420_10LE", 32, 8, kPq);
  const CodedPicture picture = picture_for(wide).noise(1);
  const GstVideoInfo info = video_info(wide);
  BufferPtr buffer = to_buffer(picture, wide);
  gst_buffer_add_video_meta_full(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, info.finfo->format, 16, 8,
                                 3, const_cast<gsize*>(info.offset),
                                 const_cast<gint*>(info.stride));
  Harness harness("hdrconvert", small_caps(kPq));
  const BufferPtr output = harness.push(std::move(buffer));
  const std::vector<uint8_t> bytes = bytes_of(output.get());
  const CodedPicture left =
      picture_for(small_caps(kPq)).paint([&](int c, int x, int y) { return picture.at(c, x, y); });
  EXPECT_EQ(bytes, bytes_of(to_buffer(left, small_caps(kPq)).get()));
}

TEST(HdrConvert, PassesOtherMetaButNoStaleReading) {
  FlatFeed feed("timecodestamper ! hdrbrightness ! hdrconvert", small_caps("bt709"));
  BufferPtr input = feed.frame(kSdrWhiteCodes);
  const std::array<guint8, 3> caption{0xFC, 0x94, 0x20};
  gst_buffer_add_video_caption_meta(input.get(), GST_VIDEO_CAPTION_TYPE_CEA708_RAW, caption.data(),
                                    3);
  gst_buffer_add_video_region_of_interest_meta(input.get(), "face", 1, 1, 4, 4);
  gst_buffer_add_video_afd_meta(input.get(), 0, GST_VIDEO_AFD_SPEC_SMPTE_ST2016_1,
                                GST_VIDEO_AFD_4_3_FULL_16_9_FULL);
  const BufferPtr output = feed.push(std::move(input), 7 * GST_SECOND);
  EXPECT_EQ(GST_BUFFER_PTS(output.get()), 7 * GST_SECOND);
  for (const GType api : {GST_VIDEO_TIME_CODE_META_API_TYPE, GST_VIDEO_CAPTION_META_API_TYPE,
                          GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE, GST_VIDEO_AFD_META_API_TYPE})
    EXPECT_EQ(gst_buffer_get_n_meta(output.get(), api), 1) << g_type_name(api);
  EXPECT_EQ(gst_buffer_get_hdr_brightness_structure(output.get()), nullptr);
}

TEST(HdrConvert, AssumesAndRefusesAsTheMeterDoes) {
  FlatFeed meter("hdrbrightness", small_caps(""));
  meter.luma_of(kSdrWhiteCodes);
  FlatFeed untagged("hdrconvert", small_caps(""));
  for (int i = 0; i < 2; ++i) EXPECT_EQ(untagged.luma_of(kSdrWhiteCodes), 573);
  ASSERT_EQ(meter.warnings().size(), 1);
  EXPECT_THAT(untagged.warnings(), ElementsAre(HasSubstr(meter.warnings()[0])));

  FlatFeed overridden("hdrbrightness transfer=hlg ! hdrconvert", small_caps(""));
  EXPECT_EQ(overridden.luma_of({721, 512, 512}), 573);

  FlatFeed camera("hdrbrightness transfer=bt1886 ! hdrconvert",
                  small_caps("", ",log-curve=S-Log3"));
  EXPECT_EQ(camera.luma_of(kSdrWhiteCodes), 573);
  EXPECT_THAT(camera.output_caps(), Not(HasSubstr("log-curve")));

  FlatFeed log("hdrconvert", small_caps("2:3:9:1"));
  EXPECT_FALSE(log.push(log.frame(kSdrWhiteCodes)));
  EXPECT_THAT(log.errors(), Contains(HasSubstr("log100")));
}

TEST(HdrConvert, TakesItsGainFromAController) {
  FlatFeed feed("hdrconvert", small_caps(kPq));
  const ObjectPtr<GstElement> element = feed.element("hdrconvert");
  const ObjectPtr<GstControlSource> source(gst_interpolation_control_source_new());
  g_object_set(source.get(), "mode", GST_INTERPOLATION_MODE_LINEAR, nullptr);
  gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(source.get()), 0, 0.0);
  gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(source.get()),
                                     2 * GST_SECOND / 25, -2.0);
  gst_object_add_control_binding(
      GST_OBJECT(element.get()),
      gst_direct_control_binding_new_absolute(GST_OBJECT(element.get()), "gain", source.get()));
  EXPECT_TRUE(feed.passes({573, 512, 512}));
  EXPECT_EQ(feed.luma_of({573, 512, 512}), 511);
  feed.luma_of({573, 512, 512});
  EXPECT_EQ(feed.applied_gain(), -2.0);
}

TEST(HdrConvert, SoftensAJumpForAMeterAfterIt) {
  for (const char* to : {kPq, kHlg}) {
    FlatFeed feed(fmt::format("hdrconvert max-jump=3 gain=0.5 ! capsfilter "
                              "caps=video/x-raw,colorimetry={} ! hdrbrightness",
                              to),
                  small_caps(kPq));
    double largest_stops = 0.0;
    for (int i = 0; i < 150; ++i) {
      const StructurePtr reading = feed.measure(feed.frame({i < 10 ? 200 : 800, 512, 512}));
      largest_stops = std::max(largest_stops, number(reading, "il") - number(reading, "til"));
      if (i == 10) {
        ASSERT_EQ(feed.messages("hdrconvert-softening").size(), 1);
        const GstStructure* message = feed.messages("hdrconvert-softening")[0];
        EXPECT_EQ(whole(message, "stream-time"), 10 * GST_SECOND / 25);
        EXPECT_EQ(number(message, "gain") + 0.5, feed.applied_gain());
      }
    }
    EXPECT_NEAR(largest_stops, 3.0, 0.05) << to;
    EXPECT_EQ(feed.applied_gain(), 0.5);
    ASSERT_EQ(feed.messages("hdrconvert-softening-end").size(), 1);
    const GstStructure* end = feed.messages("hdrconvert-softening-end")[0];
    EXPECT_NEAR(static_cast<double>(whole(end, "softening-duration")) / GST_SECOND,
                -number(end, "lowest-gain") / 2, 0.05);
  }
}

TEST(HdrConvert, PassesBuffersBeforeAndAfterSoftening) {
  FlatFeed feed("hdrconvert max-jump=2", small_caps(kPq));
  EXPECT_TRUE(feed.passes({300, 512, 512}));
  EXPECT_FALSE(feed.passes({500, 512, 512}));
  // Switched off, it still lets go gradually.
  feed.set("max-jump", "0", "hdrconvert");
  const double dimmed_stops = feed.applied_gain();
  EXPECT_FALSE(feed.passes({500, 512, 512}));
  EXPECT_NEAR(feed.applied_gain(), dimmed_stops + 2.0 / 25, 1e-9);
  for (int i = 0; i < 50; ++i) feed.passes({500, 512, 512});
  EXPECT_TRUE(feed.passes({500, 512, 512}));
  EXPECT_EQ(feed.messages("hdrconvert-softening-end").size(), 1);
}

TEST(HdrConvert, LetsGoAtASeekAndAtTheEnd) {
  FlatFeed feed("hdrconvert max-jump=1", small_caps(kPq));
  feed.passes({200, 512, 512});
  EXPECT_FALSE(feed.passes({400, 512, 512}));
  feed.flush();
  EXPECT_EQ(feed.messages("hdrconvert-softening-end").size(), 1);
  EXPECT_TRUE(feed.passes({400, 512, 512}));
  EXPECT_FALSE(feed.passes({600, 512, 512}));
  feed.end();
  EXPECT_EQ(feed.messages("hdrconvert-softening-end").size(), 2);
  EXPECT_THAT(feed.errors(), IsEmpty());
}

}  // namespace
}  // namespace hdrb::test
