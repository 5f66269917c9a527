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
    const ObjectPtr<GstElement> pipeline(GST_ELEMENT(gst_object_ref_sink(
        gst_parse_launch("filesrc name=file ! decodebin ! hdrbrightness "
                         "metrics=scaled+spatial+distribution ! fakesink name=sink",
                         nullptr))));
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

}  // namespace
}  // namespace hdrb::test
