#include "bench/frames.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <functional>
#include <random>
#include <span>
#include <stdexcept>

#include "bench/figures.h"
#include "demo/demo_programme.h"

namespace hdrb::bench {
namespace {

Frames generated(int width_px, int height_px,
                 const std::function<void(int, std::span<uint16_t>)>& fill) {
  Frames frames;
  gst_video_info_set_format(&frames.info, GST_VIDEO_FORMAT_I420_10LE, width_px, height_px);
  std::vector<uint16_t> codes(frames.info.size / 2);
  for (int i = 0; i < kFrameCount; ++i) {
    fill(i, codes);
    frames.buffers.emplace_back(gst_buffer_new_memdup(codes.data(), frames.info.size));
  }
  return frames;
}

}  // namespace

std::string Frames::caps(const std::string& colorimetry) const {
  return fmt::format(
      "video/x-raw,framerate=50/1,pixel-aspect-ratio=1/"
      "1,format={},width={},height={},colorimetry={}",
      info.finfo->name, info.width, info.height, colorimetry);
}

void Frames::save(const std::string& path) const {
  std::ofstream file(path, std::ios::binary);
  file.exceptions(std::ios::failbit | std::ios::badbit);
  std::vector<char> bytes(info.size);
  for (const BufferPtr& buffer : buffers) {
    gst_buffer_extract(buffer.get(), 0, bytes.data(), bytes.size());
    file.write(bytes.data(), std::ssize(bytes));
  }
}

Frames landscape_frames(int width_px, int height_px) {
  DemoProgramme programme(width_px, height_px);
  return generated(width_px, height_px, [&](int i, std::span<uint16_t> codes) {
    programme.render(DemoProgramme::kCutFrame + 20 * (i - kFrameCount / 2), codes);
  });
}

Frames black_frames(int width_px, int height_px) {
  return generated(width_px, height_px, [&](int /*i*/, std::span<uint16_t> codes) {
    std::ranges::fill(codes, 512);
    std::ranges::fill(codes.first(codes.size() / 3 * 2), 64);
  });
}

Frames noise_frames(int width_px, int height_px) {
  std::mt19937 random(1);
  return generated(width_px, height_px, [&](int /*i*/, std::span<uint16_t> codes) {
    for (uint16_t& code : codes) code = random() % 1024;
  });
}

Frames clip_frames(const std::string& name, int width_px, int height_px) {
  const char* folder = g_getenv("HDRBRIGHTNESS_CLIPS");
  if (folder == nullptr || *folder == 0) throw Skipped("HDRBRIGHTNESS_CLIPS names no folder");
  const std::string command = fmt::format(
      "ffmpeg -nostdin -v error -noautorotate -i {} -vf framestep=4,scale={}:{} -frames:v {} "
      "-pix_fmt yuv420p10le -f rawvideo -",
      take_string(g_shell_quote(fmt::format("{}/{}", folder, name).c_str())), width_px, height_px,
      kFrameCount);
  const Owned<FILE, pclose> decoded(popen(command.c_str(), "r"));
  return generated(width_px, height_px, [&](int /*i*/, std::span<uint16_t> codes) {
    if (!decoded || std::fread(codes.data(), codes.size_bytes(), 1, decoded.get()) != 1)
      throw std::runtime_error(fmt::format("failed: {}", command));
  });
}

Frames converted(const Frames& source, GstVideoFormat format, int width_px, int height_px) {
  Frames frames;
  gst_video_info_set_format(&frames.info, format, width_px, height_px);
  frames.info.colorimetry = source.info.colorimetry;
  const std::unique_ptr<GstVideoConverter, Releaser<gst_video_converter_free>> converter(
      gst_video_converter_new(&source.info, &frames.info,
                              gst_structure_new("config", GST_VIDEO_CONVERTER_OPT_RESAMPLER_METHOD,
                                                GST_TYPE_VIDEO_RESAMPLER_METHOD,
                                                GST_VIDEO_RESAMPLER_METHOD_NEAREST, nullptr)));
  for (const BufferPtr& buffer : source.buffers) {
    frames.buffers.emplace_back(gst_buffer_new_allocate(nullptr, frames.info.size, nullptr));
    GstVideoFrame from;
    GstVideoFrame to;
    if (!gst_video_frame_map(&from, &source.info, buffer.get(), GST_MAP_READ) ||
        !gst_video_frame_map(&to, &frames.info, frames.buffers.back().get(), GST_MAP_WRITE)) {
      throw std::runtime_error("cannot map a frame");
    }
    gst_video_converter_frame(converter.get(), &from, &to);
    gst_video_frame_unmap(&from);
    gst_video_frame_unmap(&to);
  }
  return frames;
}

}  // namespace hdrb::bench
