// Reads any of FFmpeg's integer pixel formats, a component at a time.
#pragma once

#include <cstdint>
#include <span>

#include "input/ffmpeg.h"

namespace hdrb {

class ComponentReader {
 public:
  // `bits` is the samples' true depth. If it is 8, samples of fewer bits are scaled to that.
  ComponentReader(const AVFrame& frame, int component, int bits)
      : frame_(frame),
        format_(*av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format))),
        component_(component),
        bits_(bits) {}

  // `row` counts the rows of the component's own plane.
  void read(int row, std::span<uint16_t> samples) const;

 private:
  void read_words(int row, std::span<uint16_t> samples) const;
  void read_palette(int row, std::span<uint16_t> samples) const;

  const AVFrame& frame_;
  const AVPixFmtDescriptor& format_;
  int component_;
  int bits_;
};

}  // namespace hdrb
