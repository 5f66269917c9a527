// hdrbrightness demo

#include <fmt/format.h>

#include "base/text.h"
#include "demo/demo_programme.h"
#include "tool/output_options.h"
#include "tool/overwrite_guard.h"
#include "tool/progress_bar.h"
#include "tool/signals.h"
#include "tool/video_writer.h"

namespace hdrb {
namespace {

struct FrameRange {
  int first = 0;
  int end = DemoProgramme::kFrameCount;
};

FrameRange frames_of_scene(const std::string& scene) {
  constexpr int kAdvertFrames = 3 * DemoProgramme::kRateHz;
  if (scene == "night") return {0, DemoProgramme::kCutFrame};
  if (scene == "advert")
    return {DemoProgramme::kCutFrame, DemoProgramme::kCutFrame + kAdvertFrames};
  throw UsageError(fmt::format("--scene takes night or advert, not '{}'", scene));
}

void write_demo(const VideoFile& file, FrameRange frames) {
  constexpr int kWidthPx = 1280;
  constexpr int kHeightPx = 720;
  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(make_element("x265enc", {{"speed-preset", "ultrafast"},
                                           {"qp", "16"},
                                           {"key-int-max", "50"},
                                           {"log-level", "error"}}));
  chain.push_back(make_element("h265parse"));
  VideoWriter writer(file, std::move(chain));
  const CapsPtr caps(gst_caps_from_string(
      fmt::format("video/x-raw,format=I420_10LE,colorimetry=bt2100-pq,chroma-site=mpeg2,"
                  "pixel-aspect-ratio=1/1,width={},height={},framerate={}/1",
                  kWidthPx, kHeightPx, DemoProgramme::kRateHz)
          .c_str()));

  DemoProgramme programme(kWidthPx, kHeightPx);
  std::vector<uint16_t> codes(size_t{kWidthPx} * kHeightPx * 3 / 2);
  const ProgressBar progress;
  const int count = frames.end - frames.first;
  for (int frame = 0; frame < count; ++frame) {
    if (is_interrupted()) return;
    programme.render(frames.first + frame, codes);
    BufferPtr buffer(gst_buffer_new_memdup(codes.data(), codes.size() * sizeof(uint16_t)));
    GST_BUFFER_DURATION(buffer.get()) = GST_SECOND / DemoProgramme::kRateHz;
    GST_BUFFER_PTS(buffer.get()) = frame * GST_BUFFER_DURATION(buffer.get());
    writer.push(std::move(buffer), caps.get());
    progress.show(frame, static_cast<double>(frame) / count);
  }
  writer.finish();
}

}  // namespace

ExitStatus run_demo(Arguments arguments) {
  FrameRange frames;
  OutputOptions outputs;
  OptionParser parser("demo FILE",
                      "Writes 12 seconds of PQ video (.mp4, .mov or .mkv): night, a cut to "
                      "day, and a fade.");
  parser.add("scene", "NAME", "Write only 'night' or the bright 'advert', to try a playlist on",
             [&](const std::string& scene) { frames = frames_of_scene(lower_case(scene)); });
  parser.add_switch("force", "Replace an existing file, instead of keeping it under another name",
                    outputs.force);
  const std::optional<std::vector<std::string>> paths = parser.parse(arguments);
  if (!paths) return ExitStatus::done;
  if (paths->size() != 1) throw UsageError("demo needs the name of one file to write");
  const VideoFile file{paths->front(), outputs.force};
  if (file.path.starts_with("--")) throw UsageError("the file's name may not begin with '--'");
  if (file.is_webm())
    throw UsageError("the demo is HEVC, which WebM cannot hold; use .mp4 or .mkv");
  outputs.paths[kPreviewOption] = file.path;
  refuse_overwriting({outputs}, {});
  write_demo(file, frames);
  return ExitStatus::done;
}

}  // namespace hdrb
