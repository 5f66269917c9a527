// Long runs. HDRBRIGHTNESS_SOAK_FRAMES=4320000 makes the first a whole day at 50 Hz.
// A harness says that it is live, yet runs far faster, so the meters here wait for the disk.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <iostream>

#include "support/harness.h"
#include "support/heap.h"
#include "support/temporary_file.h"
#include "support/video_buffers.h"

namespace hdrb::test {
namespace {

constexpr GstClockTime kFrameNs = GST_SECOND / 50;

struct Usage {
  static ptrdiff_t entries(const char* folder) {
    return std::distance(std::filesystem::directory_iterator(folder), {});
  }

  double heap_mb = heap_megabytes();
  ptrdiff_t threads = entries("/proc/self/task");
  ptrdiff_t descriptors = entries("/proc/self/fd");
};

void expect_flat(const Usage& early, const Usage& late) {
  // The log's two buffers may each grow to their bound of 1 MiB at any time.
  constexpr double kLogQueueMb = 2.1;
  std::cout << "heap " << early.heap_mb << " to " << late.heap_mb << " MB, threads "
            << early.threads << " to " << late.threads << ", descriptors " << early.descriptors
            << " to " << late.descriptors << "\n";
  EXPECT_LT(late.heap_mb - early.heap_mb, kLogQueueMb);
  EXPECT_EQ(late.threads, early.threads);
  EXPECT_EQ(late.descriptors, early.descriptors);
}

void expect_whole_log(const std::string& path, uint64_t frames) {
  std::ifstream log(path);
  uint64_t found = 0;
  std::string last;
  for (std::string line; std::getline(log, line); last = line) {
    if (line.starts_with("{\"frame\":" + std::to_string(found) + ",")) ++found;
  }
  EXPECT_EQ(found, frames);
  EXPECT_THAT(last,
              testing::StartsWith("{\"summary\":{\"frames\":" + std::to_string(frames) + ","));
}

// A harness keeps every event and message, as no application should.
void drain(Harness& harness) {
  EXPECT_THAT(harness.errors(), testing::IsEmpty());
  harness.forget_messages();
  while (GstEvent* event = gst_harness_try_pull_event(harness.get())) gst_event_unref(event);
  while (GstEvent* event = gst_harness_try_pull_upstream_event(harness.get()))
    gst_event_unref(event);
}

struct Item {
  Item(const char* format, int width_px, int height_px, const char* colorimetry)
      : caps(video_caps(format, width_px, height_px, colorimetry, ",framerate=50/1")) {
    CodedPicture picture = picture_for(caps);
    const int grey = 1 << (picture.bits[0] - 1);
    for (int level = 1; level <= 7; ++level)
      frames.push_back(
          to_buffer(picture.noise(level, {0, grey, grey}, {grey * level / 4, grey, grey}), caps));
  }

  [[nodiscard]] BufferPtr frame(uint64_t number) const {
    return BufferPtr(gst_buffer_copy(frames[number / 37 % frames.size()].get()));
  }

  std::string caps;
  std::vector<BufferPtr> frames;
};

TEST(Soak, OnAirThroughMeterLogAndOverlay) {
  constexpr uint64_t kItemFrames = 250;
  constexpr uint64_t kCycleFrames = 12 * kItemFrames;  // the settings repeat after this
  const char* wanted = g_getenv("HDRBRIGHTNESS_SOAK_FRAMES");
  const uint64_t frames =
      std::max<uint64_t>(wanted != nullptr ? std::stoull(wanted) / kCycleFrames : 12, 3) *
      kCycleFrames;
  const std::array<Item, 3> items{Item("I420_10LE", 320, 192, kPq), Item("I420", 304, 192, "bt709"),
                                  Item("I422_10LE", 320, 200, kHlg)};
  const TemporaryFile log;
  Harness harness(
      "hdrbrightness log-overflow=wait location=" + log.path + " ! hdrbrightnessoverlay",
      items[0].caps);
  Usage early;
  for (uint64_t frame = 0; frame < frames; ++frame) {
    const uint64_t item = frame / kItemFrames;
    if (frame % kItemFrames == 0) {
      drain(harness);
      if (frame == 2 * kCycleFrames) early = {};
      if (item % 6 == 5) harness.flush();
      harness.set_caps(items[item % 3].caps);
      harness.set("n-threads", item % 4 == 1 ? "2" : "1");
      harness.set("metrics", item % 4 == 2 ? "scaled+spatial+distribution" : "none");
      harness.set("interval", item % 2 == 0 ? "0" : "1000000000");
      harness.set("history", item % 12 < 6 ? "30" : "10", "hdrbrightnessoverlay");
    }
    ASSERT_EQ(whole(harness.measure(items[item % 3].frame(frame), frame * kFrameNs).get(), "frame"),
              frame);
  }
  drain(harness);
  expect_flat(early, {});
  harness.end();
  expect_whole_log(log.path, frames);
}

TEST(Soak, AMillionSmallFramesWithTheLogOn) {
  constexpr uint64_t kFrames = 1'000'000;
  const Item item("I420_10LE", 16, 8, kPq);
  const TemporaryFile log;
  Harness harness("hdrbrightness post-messages=false log-overflow=wait location=" + log.path,
                  item.caps);
  Usage early;
  for (uint64_t frame = 0; frame < kFrames; ++frame) {
    if (frame % 1000 == 0) drain(harness);
    if (frame == kFrames / 10) early = {};
    ASSERT_TRUE(harness.push(item.frame(frame), frame * kFrameNs));
  }
  drain(harness);
  expect_flat(early, {});
  harness.end();
  expect_whole_log(log.path, kFrames);
}

}  // namespace
}  // namespace hdrb::test
