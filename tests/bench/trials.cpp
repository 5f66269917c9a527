#include "bench/trials.h"

#include <fmt/format.h>
#include <gst/check/gstharness.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <memory>
#include <stdexcept>

namespace hdrb::bench {
namespace {

class SavedFrames {
 public:
  explicit SavedFrames(const Frames& frames)
      : path(fmt::format("{}/{}.yuv", g_get_tmp_dir(), take_string(g_uuid_string_random()))) {
    frames.save(path);
  }
  SavedFrames(const SavedFrames&) = delete;
  SavedFrames& operator=(const SavedFrames&) = delete;
  ~SavedFrames() { std::remove(path.c_str()); }

  std::string path;
};

void run_ffmpeg(const std::string& path, const Frames& frames, const std::string& filters,
                int frame_count) {
  const std::string command = fmt::format(
      "ffmpeg -nostdin -v error -threads 1 -filter_threads 1 -f rawvideo -pix_fmt yuv420p10le -s "
      "{}x{} -i {} -vf loop=-1:8,{} -frames:v {} -f null -",
      frames.info.width, frames.info.height, take_string(g_shell_quote(path.c_str())), filters,
      frame_count);
  int status = 0;
  if (!g_spawn_command_line_sync(command.c_str(), nullptr, nullptr, &status, nullptr) ||
      status != 0) {
    throw std::runtime_error(fmt::format("failed: {}", command));
  }
}

}  // namespace

bool has_element(const std::string& factory) {
  return ObjectPtr<GstElementFactory>(gst_element_factory_find(factory.c_str())) != nullptr;
}

double milliseconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

Trial element_trial(const std::string& pipeline, const Frames& frames,
                    const std::string& colorimetry, const std::string& instruction_set) {
  g_setenv("HDRBRIGHTNESS_INSTRUCTION_SET", instruction_set.c_str(), TRUE);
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
    return milliseconds_of(pass) / kFrameCount;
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
    // The graph fills within a few trials, and scrolls with every frame.
    constexpr uint64_t kStepNs = GST_SECOND / 2;
    constexpr int kPasses = 4;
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

void Trials::add_ffmpeg(const std::string& name, const Frames& frames, const std::string& filters) {
  constexpr int kStartUpFrames = 2 * kFrameCount;
  constexpr int kTimedFrames = 5 * kFrameCount;
  const auto saved = std::make_shared<SavedFrames>(frames);
  const auto timed = [=, &frames](int frame_count) -> Trial {
    return [=, &frames] {
      return milliseconds_of([&] { run_ffmpeg(saved->path, frames, filters, frame_count); }) /
             kTimedFrames;
    };
  };
  entries_.push_back({name, timed(kStartUpFrames + kTimedFrames), timed(kStartUpFrames)});
}

bool Trials::has(const std::string& name) const {
  return std::ranges::count(entries_, name, &Entry::name) > 0;
}

void Trials::run() {
  constexpr int kRounds = 21;
  for (int round = 0; round < kRounds; ++round) {
    for (Entry& entry : entries_) {
      if (entry.start_up && round % 3 != 0) continue;  // FFmpeg's trials are long
      entry.best_ms = std::min(entry.best_ms, entry.trial());
      entry.best_start_up_ms =
          std::min(entry.best_start_up_ms, entry.start_up ? entry.start_up() : 0.0);
    }
  }
  for (const Entry& entry : entries_)
    fmt::print("  {:64} {:8.3f}  ms a frame\n", entry.name, ms(entry.name));
}

double Trials::ms(const std::string& name) const {
  const auto entry = std::ranges::find(entries_, name, &Entry::name);
  if (entry == entries_.end()) throw std::logic_error(fmt::format("no trial named {}", name));
  return entry->best_ms - entry->best_start_up_ms;
}

}  // namespace hdrb::bench
