#include <fmt/format.h>
#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>

#include "support/harness.h"
#include "support/sorted_metrics.h"
#include "support/video_buffers.h"

namespace hdrb::test {
namespace {

TEST(RealFrames, MetricsMatchSorting) {
  const char* clips = g_getenv("HDRBRIGHTNESS_CLIPS");
  if (clips == nullptr) GTEST_SKIP() << "HDRBRIGHTNESS_CLIPS does not name a folder of clips";
  for (const auto& [clip, signal, white_nits] :
       {std::tuple("pq_hevc_cup_cut.mp4", Signal{}, 203.0),
        {"hlg_prores422.mov", {.transfer = Transfer::hlg}, 203.15215}}) {
    SCOPED_TRACE(clip);
    const ObjectPtr<GstElement> pipeline = parse_pipeline(
        "filesrc name=file ! decodebin ! hdrbrightness metrics=scaled+spatial+distribution ! "
        "fakesink name=sink");
    gst_child_proxy_set(GST_CHILD_PROXY(pipeline.get()), "file::location",
                        (std::string(clips) + "/" + clip).c_str(), nullptr);
    gst_element_set_state(pipeline.get(), GST_STATE_PAUSED);
    ASSERT_EQ(gst_element_get_state(pipeline.get(), nullptr, nullptr, GST_CLOCK_TIME_NONE),
              GST_STATE_CHANGE_SUCCESS);
    GstSample* raw = nullptr;
    gst_child_proxy_get(GST_CHILD_PROXY(pipeline.get()), "sink::last-sample", &raw, nullptr);
    const std::unique_ptr<GstSample, MiniObjectReleaser> sample(raw);
    gst_element_set_state(pipeline.get(), GST_STATE_NULL);

    GstBuffer* buffer = gst_sample_get_buffer(raw);
    const CodedPicture picture =
        from_buffer(buffer, take_string(gst_caps_to_string(gst_sample_get_caps(raw))));
    const Metrics expected = sorted_metrics(picture.view(), signal, white_nits);
    Metrics got;
    for (const auto& metric : expected)
      got[metric.first] =
          number(gst_buffer_get_hdr_brightness_structure(buffer), metric.first.c_str());
    expect_metrics(got, expected);
  }
}

// For each meter in `meters`, a chain of hdrbrightness elements, the IL of every frame.
std::map<std::string, std::vector<double>> levels_by_meter(const std::string& path,
                                                           const std::string& meters) {
  const ObjectPtr<GstElement> pipeline =
      parse_pipeline(fmt::format("filesrc name=file ! decodebin ! {} ! fakesink", meters));
  gst_child_proxy_set(GST_CHILD_PROXY(pipeline.get()), "file::location", path.c_str(), nullptr);
  gst_element_set_state(pipeline.get(), GST_STATE_PLAYING);
  const ObjectPtr<GstBus> bus(gst_element_get_bus(pipeline.get()));
  const auto wanted =
      static_cast<GstMessageType>(GST_MESSAGE_ELEMENT | GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  std::map<std::string, std::vector<double>> levels;
  while (true) {
    const MessagePtr message(gst_bus_timed_pop_filtered(bus.get(), GST_CLOCK_TIME_NONE, wanted));
    EXPECT_NE(message->type, GST_MESSAGE_ERROR);
    if (message->type != GST_MESSAGE_ELEMENT) break;
    if (gst_message_has_name(message.get(), "hdrbrightness")) {
      levels[GST_MESSAGE_SRC_NAME(message.get())].push_back(
          number(gst_message_get_structure(message.get()), "il"));
    }
  }
  gst_element_set_state(pipeline.get(), GST_STATE_NULL);
  return levels;
}

// It prints the errors that the manual reports.
TEST(RealFrames, OneRowInEightIsWithinThreeHundredthsOfAStop) {
  const char* clips = g_getenv("HDRBRIGHTNESS_CLIPS");
  if (clips == nullptr) GTEST_SKIP() << "HDRBRIGHTNESS_CLIPS does not name a folder of clips";
  std::string meters = "hdrbrightness name=exact ! hdrbrightness name=luma method=luma";
  for (const int step : {2, 4, 8, 16})
    meters += fmt::format(" ! hdrbrightness name=row-step-{0} row-step={0}", step);
  std::map<std::string, std::pair<double, std::string>> worst;  // stops, and the clip
  for (const char* clip :
       {"hlg_dv84_iphone_rot.mp4", "hlg_h264_8bit.ts", "hlg_prores422.mov", "pq_av1_mdcv_clli.mp4",
        "pq_av1_portrait.mp4", "pq_cosmos_p3.mkv", "pq_hevc_cup_cut.mp4",
        "pq_hevc_sdr_container.mp4", "pq_hevc_tos.h265", "sdr_601_interlaced.mxf",
        "sdr_709_rot.mp4", "sdr_untagged_422_10.mp4"}) {
    SCOPED_TRACE(clip);
    const auto levels = levels_by_meter(fmt::format("{}/{}", clips, clip), meters);
    const std::vector<double>& exact = levels.at("exact");
    for (const auto& [meter, estimates] : levels) {
      ASSERT_EQ(estimates.size(), exact.size());
      for (size_t i = 0; i < exact.size(); ++i)
        worst[meter] = std::max(worst[meter], {std::abs(estimates[i] - exact[i]), clip});
    }
  }
  for (const auto& [meter, error] : worst)
    fmt::print("{}: {:.4f} stop, in {}\n", meter, error.first, error.second);
  EXPECT_LE(worst.at("row-step-8").first, 0.03);
}

}  // namespace
}  // namespace hdrb::test
