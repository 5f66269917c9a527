// Every format and memory layout, against the reference.

#include <gmock/gmock.h>
#include <sys/mman.h>

#include "common/mapped_picture.h"
#include "measure/picture_change.h"
#include "measure/reference.h"
#include "pixels/instruction_set.h"
#include "pixels/strip.h"
#include "support/agreement.h"
#include "support/forced_instruction_set.h"
#include "support/harness.h"
#include "support/video_buffers.h"

namespace hdrb::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

testing::AssertionResult reads_as(const StructurePtr& meta, const Picture& picture,
                                  const Signal& signal = {}) {
  return agrees(
      {number(meta, "mean-luminance"), number(meta, "max-rgb"), number(meta, "mean-max-rgb")},
      reference::measure(picture, signal));
}

using Format = testing::TestWithParam<GstVideoFormat>;

// At these widths GStreamer's default layout ends before the row's last group of samples does.
bool lacks_room_for_chroma(GstVideoFormat format, int width_px) {
  const std::string caps = video_caps(gst_video_format_to_string(format), width_px, 2, kPq);
  const GstVideoInfo info = video_info(caps);
  const int pairs = (width_px + 1) / 2;
  switch (format) {
    case GST_VIDEO_FORMAT_UYVP: return info.stride[0] < 5 * pairs;
    case GST_VIDEO_FORMAT_NV12_10LE32:
    case GST_VIDEO_FORMAT_NV16_10LE32: return info.stride[1] / 4 * 3 < 2 * pairs;
    case GST_VIDEO_FORMAT_NV12_10BE_8L128:
      return GST_VIDEO_TILE_X_TILES(info.stride[1]) * 64 < 20 * pairs;
    default: return false;
  }
}

TEST_P(Format, IsNeverReadPastItsEnd) {
  constexpr size_t kRoomBytes = 1 << 20;
  const auto unmap = [](uint8_t* pages) { munmap(pages, 2 * kRoomBytes); };
  const std::unique_ptr<uint8_t, decltype(unmap)> pages(static_cast<uint8_t*>(
      mmap(nullptr, 2 * kRoomBytes, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)));
  uint8_t* end = pages.get() + kRoomBytes;
  ASSERT_EQ(mprotect(end, kRoomBytes, PROT_NONE), 0);
  Harness meter("hdrbrightness", "");
  for (int width = 1; width <= 26; ++width) {
    const std::string caps = video_caps(gst_video_format_to_string(GetParam()), width, 4, kPq);
    const gsize size = video_info(caps).size;
    meter.set_caps(caps);
    meter.forget_messages();
    const BufferPtr out = meter.push(BufferPtr(gst_buffer_new_wrapped_full(
        GST_MEMORY_FLAG_READONLY, end - size, size, 0, size, nullptr, nullptr)));
    if (lacks_room_for_chroma(GetParam(), width)) {
      EXPECT_THAT(meter.errors(), ElementsAre(testing::ContainsRegex("row needs|too few tiles")))
          << width;
    } else {
      EXPECT_TRUE(out) << width;
    }
  }
}

TEST_P(Format, MatchesTheReference) {
  const GstVideoFormatInfo* format = gst_video_format_get_info(GetParam());
  const bool rgb = GST_VIDEO_FORMAT_INFO_IS_RGB(format);
  for (const auto& [width, height] :
       {std::pair(1, 1), {2, 2}, {5, 3}, {7, 2}, {64, 4}, {71, 9}, {2 * kStripPx + 7, 2}}) {
    if (lacks_room_for_chroma(GetParam(), width)) continue;
    const std::string caps = video_caps(format->name, width, height, rgb ? "1:1:14:7" : kPq);
    CodedPicture source = picture_for(caps).noise(width);
    const BufferPtr buffer = to_buffer(source, caps);
    if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE(format)) source = from_buffer(buffer.get(), caps);
    Picture picture = source.view();
    picture.has_chroma = !GST_VIDEO_FORMAT_INFO_IS_GRAY(format);
    for (const InstructionSet set : available_instruction_sets()) {
      const ForcedInstructionSet forced(set);
      Harness meter("hdrbrightness", caps);
      EXPECT_TRUE(reads_as(meter.measure(BufferPtr(gst_buffer_copy(buffer.get()))), picture,
                           rgb ? Signal{.matrix = Matrix::rgb, .range = Range::full} : Signal{}))
          << " at " << width << "x" << height << " on " << name_of(set);
      EXPECT_THAT(meter.warnings(), testing::IsEmpty());
    }
  }
}

TEST_P(Format, IsCroppedAtOddEdges) {
  const GstVideoFormatInfo* format = gst_video_format_get_info(GetParam());
  const std::string caps = video_caps(format->name, 40, 12, kPq);
  BufferPtr buffer = to_buffer(picture_for(caps).noise(1), caps);
  const CodedPicture source = from_buffer(buffer.get(), caps);
  Picture picture = source.view();
  picture.has_chroma = !GST_VIDEO_FORMAT_INFO_IS_GRAY(format);
  picture.region = {7, 3, 30, 8};
  Harness meter("hdrbrightness crop-left=7 crop-right=3 crop-top=3 crop-bottom=1", caps);
  EXPECT_TRUE(
      reads_as(meter.measure(std::move(buffer)), picture,
               {.matrix = GST_VIDEO_FORMAT_INFO_IS_RGB(format) ? Matrix::rgb : Matrix::bt2020}));
}

TEST_P(Format, HasTheThumbnailOfItsCodes) {
  const GstVideoFormatInfo* format = gst_video_format_get_info(GetParam());
  const std::string caps = video_caps(format->name, 40, 12, kPq);
  const BufferPtr buffer = to_buffer(picture_for(caps).noise(1), caps);
  const CodedPicture source = from_buffer(buffer.get(), caps);
  Picture picture = source.view();
  picture.has_chroma = !GST_VIDEO_FORMAT_INFO_IS_GRAY(format);
  picture.region = {7, 3, 30, 8};
  const CapsPtr parsed(gst_caps_from_string(caps.c_str()));
  const VideoStream stream(parsed.get());
  const MappedPicture mapped(buffer.get(), stream, GST_MAP_READ);
  Picture inner = mapped.picture();
  inner.region = picture.region;
  const Signal signal{.matrix =
                          GST_VIDEO_FORMAT_INFO_IS_RGB(format) ? Matrix::rgb : Matrix::bt2020};
  EXPECT_EQ(Thumbnail(inner, signal).change_from(Thumbnail(picture, signal)), 0.0);
}

INSTANTIATE_TEST_SUITE_P(Every, Format, testing::ValuesIn(packable_formats()),
                         [](const auto& format) {
                           return std::string(gst_video_format_to_string(format.param));
                         });

TEST(Geometry, ChromaSiteIsFollowed) {
  for (const auto& [site, x, y] : {std::tuple("mpeg2", 0.0, 0.5),
                                   {"jpeg", 0.5, 0.5},
                                   {"dv", 0.0, 0.0},
                                   {"cosited", 0.0, 0.0}}) {
    const CodedPicture source = CodedPicture(6, 6, {1, 1, x, y}).noise(1);
    const std::string caps =
        video_caps("I420_10LE", 6, 6, kPq, std::string(",chroma-site=") + site);
    EXPECT_TRUE(
        reads_as(Harness("hdrbrightness", caps).measure(to_buffer(source, caps)), source.view()))
        << site;
  }
}

TEST(Geometry, OddAndExtremeSizes) {
  for (const auto& [width, height] : {std::pair(321, 241), {16384, 2}, {2, 16384}}) {
    const std::string caps = video_caps("I420_10LE", width, height, kPq);
    const CodedPicture source = picture_for(caps).noise(1);
    EXPECT_TRUE(
        reads_as(Harness("hdrbrightness n-threads=2", caps).measure(to_buffer(source, caps)),
                 source.view()));
  }
}

TEST(Geometry, TheLargestPicture) {
  BufferPtr buffer(gst_buffer_new_allocate(nullptr, size_t{16384} * 16384, nullptr));
  gst_buffer_memset(buffer.get(), 0, 255, -1);
  Harness meter("hdrbrightness n-threads=2", video_caps("GRAY8", 16384, 16384, "1:1:14:7"));
  EXPECT_NEAR(number(meter.measure(std::move(buffer)), "il"), 13.28771, kIlTolerance);
}

TEST(Geometry, ALargerPictureIsRefusedAtNegotiation) {
  const Harness meter("hdrbrightness", "");
  const auto accepts = [&](int width, int height) {
    const CapsPtr caps(gst_caps_from_string(video_caps("I420", width, height, kPq).c_str()));
    return gst_pad_peer_query_accept_caps(meter.get()->srcpad, caps.get()) != FALSE;
  };
  EXPECT_TRUE(accepts(16384, 16384));
  EXPECT_FALSE(accepts(16385, 16));
  EXPECT_FALSE(accepts(16, 16385));
}

// A larger picture, white outside `shown`, whose video meta claims the given size.
BufferPtr padded(const std::string& stored_caps, const Region& shown, int meta_width,
                 int meta_height) {
  BufferPtr buffer =
      to_buffer(picture_for(stored_caps).fill({940, 512, 512}).fill_luma(shown, 573), stored_caps);
  GstVideoInfo info = video_info(stored_caps);
  gst_buffer_add_video_meta_full(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, info.finfo->format,
                                 meta_width, meta_height, info.finfo->n_planes, info.offset,
                                 info.stride);
  return buffer;
}

TEST(Geometry, PaddingDoesNotCount) {
  for (const char* format : {"I420_10LE", "P010_10LE", "v210", "UYVP"}) {
    Harness meter("hdrbrightness", video_caps(format, 100, 1080, kPq));
    const StructurePtr meta =
        meter.measure(padded(video_caps(format, 160, 1088, kPq), {0, 0, 100, 1080}, 100, 1080));
    EXPECT_NEAR(number(meta, "max-rgb"), 203.703, 0.2) << format;
  }
}

TEST(Geometry, CropMetaIsFollowedAndCropPropertiesAddToIt) {
  Harness meter("hdrbrightness crop-left=2", video_caps("I420_10LE", 22, 10, kPq));
  BufferPtr buffer = padded(video_caps("I420_10LE", 64, 32, kPq), {7, 3, 20, 10}, 64, 32);
  GstVideoCropMeta* crop = gst_buffer_add_video_crop_meta(buffer.get());
  std::tie(crop->x, crop->y, crop->width, crop->height) = std::tuple(5, 3, 22, 10);
  EXPECT_NEAR(number(meter.measure(std::move(buffer)), "max-rgb"), 203.703, 0.2);
}

TEST(Geometry, SeveralMemoriesAreReadAndLeftAsTheyAre) {
  const std::string caps = video_caps("I420_10LE", 32, 8, kPq);
  const CodedPicture source = picture_for(caps).noise(1);
  const std::vector<uint8_t> bytes = bytes_of(to_buffer(source, caps).get());
  for (const std::vector<size_t>& cuts :
       {std::vector<size_t>{0, 512, 640, 768}, {0, 101, 700, 768}}) {
    BufferPtr buffer(gst_buffer_new());
    std::vector<GstMemory*> memories;
    for (size_t i = 0; i < 3; ++i) {
      const BufferPtr piece(gst_buffer_new_memdup(&bytes[cuts[i]], cuts[i + 1] - cuts[i]));
      memories.push_back(gst_buffer_get_memory(piece.get(), 0));
      gst_buffer_append_memory(buffer.get(), memories.back());
    }
    Harness meter("hdrbrightness", caps);
    const BufferPtr out = meter.push(std::move(buffer));
    ASSERT_EQ(gst_buffer_n_memory(out.get()), 3U);
    for (guint i = 0; i < 3; ++i) EXPECT_EQ(gst_buffer_peek_memory(out.get(), i), memories[i]);
    EXPECT_TRUE(reads_as(StructurePtr(gst_structure_copy(meter.messages("hdrbrightness").at(0))),
                         source.view()));
  }
}

TEST(Interlacing, ChromaStaysWithinItsField) {
  CodedPicture source = CodedPicture(4, 8).noise(1);
  for (const auto& [mode, flagged, by_field] :
       {std::tuple("interleaved", false, true), {"mixed", true, true}, {"mixed", false, false}}) {
    BufferPtr buffer = to_buffer(source, video_caps("I420_10LE", 4, 8, kPq));
    if (flagged) GST_BUFFER_FLAG_SET(buffer.get(), GST_VIDEO_BUFFER_FLAG_INTERLACED);
    source.grid.interleaved_fields = by_field;
    Harness meter("hdrbrightness",
                  video_caps("I420_10LE", 4, 8, kPq, std::string(",interlace-mode=") + mode));
    EXPECT_TRUE(reads_as(meter.measure(std::move(buffer)), source.view())) << mode;
  }
}

TEST(Interlacing, AnAlternateFieldIsAPictureAtTheFieldRate) {
  Harness meter("hdrbrightness",
                video_caps("I420_10LE", 16, 16, kPq, ",framerate=25/1,interlace-mode=alternate"));
  const auto field = [&](int code, GstVideoBufferFlags which) {
    BufferPtr buffer = flat_buffer({code, 512, 512}, video_caps("I420_10LE", 16, 8, kPq));
    GST_BUFFER_FLAG_SET(buffer.get(), which);
    return meter.measure(std::move(buffer));
  };
  EXPECT_NEAR(number(field(64, GST_VIDEO_BUFFER_FLAG_TOP_FIELD), "il"), -7.64386, kIlTolerance);
  EXPECT_NEAR(number(field(573, GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD), "til"),
              -7.64386 + (7.67032 + 7.64386) / (22 * 50 / 24.0 + 1), kIlTolerance);
}

void expect_error(const std::string& launch, const std::string& caps, BufferPtr buffer,
                  const char* cause) {
  Harness meter(launch, caps);
  if (caps.empty()) meter.flush();  // sends a segment, which the pad itself insists on
  EXPECT_FALSE(meter.push(std::move(buffer)));
  EXPECT_LT(meter.last_flow, GST_FLOW_EOS);
  EXPECT_THAT(meter.errors(), ElementsAre(HasSubstr(cause)));
}

TEST(Faults, AreErrorsThatNameTheCause) {
  const std::string caps = video_caps("I420_10LE", 16, 16, kPq);
  const auto grey = [&] { return flat_buffer({573, 512, 512}, caps); };
  for (const gssize size : {0, 767}) {
    BufferPtr buffer = grey();
    gst_buffer_set_size(buffer.get(), size);
    expect_error("hdrbrightness", caps, std::move(buffer), "too short");
  }
  expect_error("hdrbrightness", "", grey(), "before any usable caps");
  expect_error("hdrbrightness crop-left=8 crop-right=8", caps, grey(), "leave nothing");
  expect_error("hdrbrightness crop-top=2147483647 crop-bottom=2147483647", caps, grey(),
               "leave nothing");
  expect_error("hdrbrightness", caps, padded(caps, {}, 16, 32), "too short");
  expect_error("hdrbrightness", caps, padded(caps, {}, 64, 16), "stride");
  expect_error("hdrbrightness", caps, padded(caps, {}, 8, 8), "smaller than the caps");
  expect_error("hdrbrightness transfer=bt1886 sdr-black=100", caps, grey(), "sdr-black");
  expect_error("hdrbrightness transfer=bt1886 matrix=ictcp", caps, grey(), "ictcp");
  expect_error("hdrbrightness", video_caps("I420_10LE", 16, 16, "2:3:9:1"), grey(), "log100");
  BufferPtr buffer = grey();
  GstVideoCropMeta* crop = gst_buffer_add_video_crop_meta(buffer.get());
  std::tie(crop->x, crop->y, crop->width, crop->height) = std::tuple(G_MAXUINT, 0, 16, 16);
  expect_error("hdrbrightness", caps, std::move(buffer), "crop meta");
}

}  // namespace
}  // namespace hdrb::test
