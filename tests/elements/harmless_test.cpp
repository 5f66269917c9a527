// The meter never changes, copies, drops or delays a picture, whatever goes on around it.

#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>

#include <atomic>
#include <thread>

#include "elements/grey_meter.h"

namespace hdrb::test {
namespace {

TEST(Harmless, AWritableBufferLeavesAsItCame) {
  GreyMeter meter;
  BufferPtr buffer = to_buffer(CodedPicture(8, 8).noise(1), GreyMeter::caps());
  GST_BUFFER_FLAG_SET(buffer.get(), GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_MARKER);
  const GstBuffer* address = buffer.get();
  const std::vector<uint8_t> bytes = bytes_of(buffer.get());
  const BufferPtr out = meter.push(std::move(buffer));
  EXPECT_EQ(out.get(), address);
  EXPECT_EQ(bytes_of(out.get()), bytes);
  EXPECT_TRUE(GST_BUFFER_FLAG_IS_SET(out.get(), GST_BUFFER_FLAG_GAP) &&
              GST_BUFFER_FLAG_IS_SET(out.get(), GST_BUFFER_FLAG_MARKER));
}

TEST(Harmless, TheSameMemoryLeavesBehindATee) {
  for (const int flags : {0, int{GST_MEMORY_FLAG_NO_SHARE}}) {
    Harness chain("tee name=t ! hdrbrightness t. ! fakesink async=false", GreyMeter::caps());
    const BufferPtr original = GreyMeter::frame(kBright);
    GST_BUFFER_PTS(original.get()) = 5;
    GST_MINI_OBJECT_FLAG_SET(gst_buffer_peek_memory(original.get(), 0), flags);
    const BufferPtr out = chain.push(BufferPtr(gst_buffer_ref(original.get())));
    ASSERT_TRUE(out);
    EXPECT_EQ(gst_buffer_peek_memory(out.get(), 0), gst_buffer_peek_memory(original.get(), 0));
    EXPECT_EQ(GST_BUFFER_PTS(out.get()), 5U);
    EXPECT_NE(gst_buffer_get_hdr_brightness_structure(out.get()), nullptr);
    EXPECT_EQ(gst_buffer_get_hdr_brightness_structure(original.get()), nullptr);
  }
}

TEST(Harmless, APoolGetsItsBufferBackFromBehindATee) {
  const CapsPtr caps(gst_caps_from_string(GreyMeter::caps().c_str()));
  const ObjectPtr<GstBufferPool> pool(gst_buffer_pool_new());
  GstStructure* config = gst_buffer_pool_get_config(pool.get());
  gst_buffer_pool_config_set_params(config, caps.get(), video_info(GreyMeter::caps()).size, 0, 0);
  ASSERT_TRUE(gst_buffer_pool_set_config(pool.get(), config) &&
              gst_buffer_pool_set_active(pool.get(), TRUE));
  const GQuark mark = g_quark_from_static_string("used-before");
  GreyMeter meter;
  for (int i = 0; i < 3; ++i) {
    GstBuffer* pooled = nullptr;
    ASSERT_EQ(gst_buffer_pool_acquire_buffer(pool.get(), &pooled, nullptr), GST_FLOW_OK);
    BufferPtr other_branch(gst_buffer_ref(pooled));
    GstMiniObject* memory = GST_MINI_OBJECT_CAST(gst_buffer_peek_memory(pooled, 0));
    EXPECT_EQ(gst_mini_object_get_qdata(memory, mark) != nullptr, i > 0);
    gst_mini_object_set_qdata(memory, mark, pool.get(), nullptr);
    const BufferPtr out = meter.push(BufferPtr(pooled));
    other_branch.reset();
  }
  gst_buffer_pool_set_active(pool.get(), FALSE);
}

TEST(Harmless, ALateFrameIsNotDropped) {
  GreyMeter meter;
  meter.play(kDark, 1);
  gst_harness_push_upstream_event(
      meter.get(), gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 2, 10 * GST_SECOND, GST_SECOND));
  EXPECT_TRUE(meter.push(GreyMeter::frame(kDark), 40 * GST_MSECOND));
  EXPECT_EQ(gst_harness_query_latency(meter.get()), 0U);
}

TEST(Harmless, UpstreamMaySendOnlyTheMetasThatDownstreamTakes) {
  for (const bool takes_meta : {false, true}) {
    GreyMeter meter;
    if (takes_meta)
      gst_harness_add_propose_allocation_meta(meter.get(), GST_VIDEO_META_API_TYPE, nullptr);
    const CapsPtr caps(gst_caps_from_string(GreyMeter::caps().c_str()));
    const QueryPtr query(gst_query_new_allocation(caps.get(), TRUE));
    ASSERT_TRUE(gst_pad_peer_query(meter.get()->srcpad, query.get()));
    EXPECT_EQ(
        gst_query_find_allocation_meta(query.get(), GST_VIDEO_META_API_TYPE, nullptr) != FALSE,
        takes_meta);
  }
}

TEST(Threads, PropertiesAndActionsFromAnotherThread) {
  const std::string caps = video_caps("I420_10LE", 16, 200, kPq);
  const BufferPtr grey = flat_buffer({kBright, 512, 512}, caps);
  Harness meter("hdrbrightness", caps);
  const ObjectPtr<GstElement> element = meter.element();
  std::atomic<int> rounds = 0;
  std::jthread operator_thread([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); ++rounds) {
      const int i = rounds;
      g_object_set(element.get(), "n-threads", i % 4, "metrics", i % 8, "crop-top", i % 50,
                   "percentiles", i % 2 == 0 ? "5" : "6,7", nullptr);
      g_signal_emit_by_name(element.get(), i % 2 == 0 ? "reset" : "end-programme");
      GstStructure* summary = nullptr;
      g_object_get(element.get(), "summary", &summary, nullptr);
      gst_structure_free(summary);
    }
  });
  for (int i = 0; i < 300 || rounds < 300; ++i) {
    ASSERT_NEAR(number(meter.measure(BufferPtr(gst_buffer_copy(grey.get()))), "il"), kBrightIl,
                kIlTolerance);
  }
}

TEST(Threads, AThousandStartsAndStops) {
  GreyMeter meter("n-threads=2 location=/dev/null");
  for (int cycle = 0; cycle < 1000; ++cycle) {
    ASSERT_EQ(whole(meter.measure(GreyMeter::frame(kBright)).get(), "frame"), 0U);
    meter.forget_messages();
    meter.restart_from_ready();
  }
}

TEST(Threads, SixteenMetersReadAsOne) {
  const std::string caps = video_caps("I420_10LE", 48, 130, kHlg);
  std::vector<BufferPtr> frames;
  frames.reserve(30);
  for (int i = 0; i < 30; ++i)
    frames.push_back(
        to_buffer(picture_for(caps).noise(i, {0, 400, 400}, {30 * i + 80, 600, 600}), caps));
  const auto readings = [&](Harness& meter) {
    gst_harness_set_live(meter.get(), FALSE);  // or each would have its own time of day
    std::string all;
    for (const BufferPtr& frame : frames)
      all += take_string(
          gst_structure_to_string(meter.measure(BufferPtr(gst_buffer_ref(frame.get()))).get()));
    return all;
  };
  const std::string launch = "hdrbrightness metrics=scaled+spatial+distribution";
  Harness alone(launch, caps);
  const std::string expected = readings(alone);
  std::vector<std::unique_ptr<Harness>> meters(16);
  for (size_t i = 0; i < meters.size(); ++i)
    meters[i] = std::make_unique<Harness>(launch + " n-threads=" + std::to_string(i % 3), caps);
  std::vector<std::jthread> threads;
  threads.reserve(meters.size());
  for (const auto& meter : meters)
    threads.emplace_back([&] { EXPECT_EQ(readings(*meter), expected); });
}

}  // namespace
}  // namespace hdrb::test
