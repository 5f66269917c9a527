// The headers of H.264 and H.265, in every framing.

#include "bitstream/sei_timecode.h"
#include "bitstream/transfer_tracker.h"
#include "fuzz/targets.h"

namespace hdrb::fuzz {

bool fuzz_nal_units(std::string_view bytes) {
  const Bytes data(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
  bool found = false;
  for (const Codec codec : {Codec::h264, Codec::h265}) {
    TransferTracker tracker;
    SeiTimecodes timecodes;
    tracker.configure(
        codec, parse_decoder_configuration(data, codec).value_or(DecoderConfiguration{}).units);
    for (const int length_bytes : {0, 1, 4}) {
      const std::vector<NalUnit> units = split_nal_units(data, {codec, length_bytes});
      found = tracker.read(units).key_frame || found;
      timecodes.read(units, codec);
    }
  }
  return found;
}

}  // namespace hdrb::fuzz
