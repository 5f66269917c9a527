#include "input/pictures/component_reader.h"

#include "input/bytes/byte_order.h"

namespace hdrb {

void ComponentReader::read(int row, std::span<uint16_t> samples) const {
  if ((format_.flags & AV_PIX_FMT_FLAG_PAL) != 0) return read_palette(row, samples);
  const int depth = format_.comp[component_].depth;
  if (depth == 16) return read_words(row, samples);
  av_read_image_line2(samples.data(), const_cast<const uint8_t**>(frame_.data), frame_.linesize,
                      &format_, 0, row, component_, static_cast<int>(samples.size()), 0, 2);
  if (depth >= 8 || bits_ != 8) return;
  const int top = (1 << depth) - 1;
  const bool inverted = frame_.format == AV_PIX_FMT_MONOWHITE;
  for (uint16_t& sample : samples)
    sample = ((inverted ? top - sample : sample) * 255 + top / 2) / top;
}

// 16-bit words are common (TIFF, PNG, JPEG 2000). This is several times faster than FFmpeg's
// reader.
void ComponentReader::read_words(int row, std::span<uint16_t> samples) const {
  const AVComponentDescriptor& source = format_.comp[component_];
  const uint8_t* word = frame_.data[source.plane] +
                        static_cast<ptrdiff_t>(row) * frame_.linesize[source.plane] + source.offset;
  const bool big_endian = (format_.flags & AV_PIX_FMT_FLAG_BE) != 0;
  const int spare_bits = 16 - bits_;
  const int step = source.step;
  for (uint16_t& sample : samples) {
    sample = (big_endian ? big_endian_16(word) : little_endian_16(word)) >> spare_bits;
    word += step;
  }
}

void ComponentReader::read_palette(int row, std::span<uint16_t> samples) const {
  const uint8_t* index = frame_.data[0] + static_cast<ptrdiff_t>(row) * frame_.linesize[0];
  const auto* argb = reinterpret_cast<const uint32_t*>(frame_.data[1]);
  for (uint16_t& sample : samples) sample = argb[*index++] >> (16 - 8 * component_) & 0xFF;
}

}  // namespace hdrb
