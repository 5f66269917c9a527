#include "bench/trials.h"

#include <gst/check/gstharness.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <stdexcept>

namespace hdrb::bench {
namespace {

void run_ffmpeg(const std::string& path, const Frames& frames, const std::string& filters,
                int frame_count) {
  const std::string command =
      "ffmpeg -nostdin -v error -threads 1 -filter_threads 1 -f rawvideo -pix_fmt yuv420p10le -s " +
      std::to_string(frames.info.width) + "x" + std::to_string(frames.info.height) + " -i " +
      take_string(g_shell_quote(path.c_str())) + " -vf loop=-1:8," + filters + " -frames:v " +
      std::to_string(frame_count) + " -f null -";
  int status = 0;
  if (!g_spawn_command_line_sync(command.c_str(), nullptr, nullptr, &status, nullptr) ||
      status != 0) {
    throw std::runtime_error("failed: " + command);
  }
}

}  // namespace

double milliseconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

Trial element_trial(const std::string& pipeline, const Frames& frames,
                    const std::string& colorimetry, const char* instruction_set) {
  g_setenv("HDRBRIGHTNESS_INSTRUCTION_SET", instruction_set, TRUE);
  const std::shared_ptr<GstHarness> harness(gst_harness_new_parse(pipeline.c_str()),
                                            gst_harness_teardown);
  gst_harness_set_src_caps_str(harness.get(), frames.caps(colorimetry).c_str());
  g_unsetenv("HDRBRIGHTNESS_INSTRUCTION_SET");
  return [harness, &frames, count = uint64_t{0}]() mutable {
    const auto pass = [&] {
      for (const BufferPtr& frame : frames.buffers) {
        GstBuffer* buffer = gst_buffer_copy(frame.get());
        GST_BUFFER_PTS(buffer) = count++ * GST_SECOND / 50;
        const BufferPtr out(gst_harness_push_and_pull(harness.get(), buffer));
        if (!out) throw std::runtime_error("the element failed");
      }
    };
    return std::min({milliseconds_of(pass), milliseconds_of(pass), milliseconds_of(pass)}) /
           kFrameCount;
  };
}

Trial overlay_trial(const Frames& frames, const std::string& colorimetry) {
  const auto harness_for = [&](const char* element) {
    std::shared_ptr<GstHarness> harness(gst_harness_new(element), gst_harness_teardown);
    gst_harness_set_src_caps_str(harness.get(), frames.caps(colorimetry).c_str());
    return harness;
  };
  return [meter = harness_for("hdrbrightness"), overlay = harness_for("hdrbrightnessoverlay"),
          &frames, count = uint64_t{0}]() mutable {
    // The graph fills within one trial, and scrolls with every frame.
    constexpr uint64_t kStepNs = GST_SECOND / 2;
    constexpr int kPasses = 8;
    double total_ms = 0.0;
    for (int i = 0; i < kPasses * kFrameCount; ++i) {
      GstBuffer* buffer = gst_buffer_copy_deep(frames.buffers[i % kFrameCount].get());
      GST_BUFFER_PTS(buffer) = count++ * kStepNs;
      buffer = gst_harness_push_and_pull(meter.get(), buffer);
      BufferPtr out;
      total_ms +=
          milliseconds_of([&] { out.reset(gst_harness_push_and_pull(overlay.get(), buffer)); });
      if (!out) throw std::runtime_error("the overlay failed");
    }
    return total_ms / (kPasses * kFrameCount);
  };
}

Trial reading_trial(const Frames& frames) {
  return [&frames] {
    const auto pass = [&] {
      for (const BufferPtr& frame : frames.buffers) {
        GstMapInfo map;
        gst_buffer_map(frame.get(), &map, GST_MAP_READ);
        // One load from each cache line brings in every byte.
        uint8_t folded = 0;
        for (gsize i = 0; i < map.size; i += 64) folded ^= map.data[i];
        const volatile uint8_t kept = folded;
        static_cast<void>(kept);
        gst_buffer_unmap(frame.get(), &map);
      }
    };
    return std::min(milliseconds_of(pass), milliseconds_of(pass)) / kFrameCount;
  };
}

void Trials::add(const std::string& name, Trial trial) {
  entries_.push_back({name, std::move(trial)});
}

void Trials::add_ffmpeg(const std::string& name, const std::string& path, const Frames& frames,
                        const std::string& filters) {
  constexpr int kStartUpFrames = 2 * kFrameCount;
  constexpr int kTimedFrames = 5 * kFrameCount;
  const auto timed = [=, &frames](int frame_count) -> Trial {
    return [=, &frames] {
      return milliseconds_of([&] { run_ffmpeg(path, frames, filters, frame_count); }) /
             kTimedFrames;
    };
  };
  entries_.push_back({name, timed(kStartUpFrames + kTimedFrames), timed(kStartUpFrames)});
}

void Trials::run() {
  constexpr int kRounds = 7;
  for (int round = 0; round < kRounds; ++round) {
    for (Entry& entry : entries_) {
      entry.best_ms = std::min(entry.best_ms, entry.trial());
      entry.best_start_up_ms =
          std::min(entry.best_start_up_ms, entry.start_up ? entry.start_up() : 0.0);
    }
  }
  for (const Entry& entry : entries_) print_figure(entry.name + ", ms a frame", ms(entry.name));
}

double Trials::ms(const std::string& name) const {
  const auto entry = std::ranges::find(entries_, name, &Entry::name);
  if (entry == entries_.end()) throw std::logic_error("no trial named " + name);
  return entry->best_ms - entry->best_start_up_ms;
}

void print_figure(const std::string& what, double value, const std::string& target) {
  std::printf("%-58s %8.2f  %s\n", what.c_str(), value, target.c_str());
  std::fflush(stdout);
}

}  // namespace hdrb::bench
