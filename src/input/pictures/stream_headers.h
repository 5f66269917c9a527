// Reads the colour tags and the timecode from a stream's own headers, in the cases where FFmpeg
// misses them or keeps them after they have ended.
#pragma once

#include <optional>
#include <vector>

#include "bitstream/sei_timecode.h"
#include "bitstream/transfer_tracker.h"
#include "input/packet_source.h"
#include "input/time/timecode_counter.h"

namespace hdrb {

struct HeaderFacts {
  std::optional<int> alternative_transfer;  // of H.264 or H.265
  std::vector<uint8_t> sequence_parameters;
  std::optional<StatedColour> png_colour;
  LightMetadata png_light;
  std::optional<Range> dpx_range;
  std::string dpx_log_curve;
  bool components_are_unnamed = false;  // JPEG 2000 that does not say whether it is RGB
  StartTimecode gop_timecode;           // of the first group of MPEG-2 pictures

  bool operator==(const HeaderFacts&) const = default;
};

class StreamHeaders {
 public:
  explicit StreamHeaders(const AVCodecParameters& parameters);

  // Returns whether the packet changes the facts. A new decoder is then needed, because the running
  // one would keep some of the old values. A timecode in its SEI is attached to it, for its frame.
  bool read(const Packet& packet);
  void note_seek() { tracker_.flush(); }

  [[nodiscard]] const HeaderFacts& facts() const { return facts_; }
  // The latest decoder configuration.
  [[nodiscard]] Bytes extradata() const { return extradata_; }

 private:
  void configure(Bytes extradata);
  void read_nal_units(const std::vector<NalUnit>& units);
  void attach_timecode(const std::vector<NalUnit>& units, Codec codec, AVPacket& packet);
  void read_png_chunks(Bytes data);
  void read_dpx_header(Bytes data);
  void read_gop_header(Bytes data);

  AVCodecID codec_;
  std::vector<uint8_t> extradata_;
  std::optional<Framing> framing_;
  TransferTracker tracker_;
  SeiTimecodes timecodes_;
  HeaderFacts facts_;
  bool has_read_key_frame_ = false;
};

}  // namespace hdrb
