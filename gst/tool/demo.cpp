#include "tool/demo.h"

#include "demo/demo_programme.h"
#include "tool/console.h"
#include "tool/video_writer.h"

namespace hdrb {

void write_demo(const std::string& path) {
  constexpr int kWidthPx = 1280;
  constexpr int kHeightPx = 720;
  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(make_element("x265enc", {{"speed-preset", "ultrafast"},
                                           {"qp", "16"},
                                           {"key-int-max", "50"},
                                           {"log-level", "error"}}));
  chain.push_back(make_element("h265parse"));
  VideoWriter writer(path, std::move(chain));
  const CapsPtr caps(gst_caps_from_string(
      "video/x-raw,format=I420_10LE,colorimetry=bt2100-pq,chroma-site=mpeg2,pixel-aspect-ratio=1/"
      "1"));
  gst_caps_set_simple(caps.get(), "width", G_TYPE_INT, kWidthPx, "height", G_TYPE_INT, kHeightPx,
                      "framerate", GST_TYPE_FRACTION, DemoProgramme::kRateHz, 1, nullptr);

  DemoProgramme programme(kWidthPx, kHeightPx);
  std::vector<uint16_t> codes(size_t{kWidthPx} * kHeightPx * 3 / 2);
  const ProgressBar progress;
  for (int frame = 0; frame < DemoProgramme::kFrameCount; ++frame) {
    if (caught_signal() != 0) return;
    programme.render(frame, codes);
    BufferPtr buffer(gst_buffer_new_memdup(codes.data(), codes.size() * sizeof(uint16_t)));
    GST_BUFFER_DURATION(buffer.get()) = GST_SECOND / DemoProgramme::kRateHz;
    GST_BUFFER_PTS(buffer.get()) = frame * GST_BUFFER_DURATION(buffer.get());
    writer.push(std::move(buffer), caps.get());
    progress.show(frame, static_cast<double>(frame) / DemoProgramme::kFrameCount);
  }
  writer.finish();
}

}  // namespace hdrb
