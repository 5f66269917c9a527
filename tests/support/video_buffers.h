// Between CodedPicture and buffers of any format, by way of libgstvideo's own packers.
#pragma once

#include <gst/video/video.h>

#include <string>
#include <vector>

#include "common/handles.h"
#include "support/coded_picture.h"

namespace hdrb::test {

constexpr const char* kPq = "bt2100-pq";
constexpr const char* kHlg = "bt2100-hlg";

// An empty colorimetry is left out. `more` is appended, as in ",chroma-site=jpeg".
std::string video_caps(const std::string& format, int width_px, int height_px,
                       const std::string& colorimetry, const std::string& more = ",framerate=25/1");

GstVideoInfo video_info(const std::string& caps);

// Every raw format that libgstvideo can pack and unpack.
std::vector<GstVideoFormat> packable_formats();

// All zeros, with the size, depths and subsampling of one buffer of these caps, and left siting.
CodedPicture picture_for(const std::string& caps);

BufferPtr to_buffer(const CodedPicture& picture, const std::string& caps);
BufferPtr flat_buffer(const Codes& codes, const std::string& caps);
CodedPicture from_buffer(GstBuffer* buffer, const std::string& caps);

std::vector<uint8_t> bytes_of(GstBuffer* buffer);

}  // namespace hdrb::test
