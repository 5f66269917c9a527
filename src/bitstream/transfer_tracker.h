// Follows the alternative-transfer SEI through a stream, in decoding order.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "bitstream/nal_units.h"
#include "bitstream/sei.h"
#include "bitstream/sps.h"

namespace hdrb {

// What a run of NAL units turned out to hold.
struct UnitsRead {
  bool has_slice = false;
  bool has_prefix = false;  // units that come before a picture's slices
  bool starts_picture = false;
  bool key_frame = false;           // that picture is a random access point
  bool has_parameter_sets = false;  // it has an SPS, of its own or in the decoder configuration
  bool states_transfer = false;     // it has the SEI
};

// The SEI applies until its coded video sequence ends: at an IDR or BLA picture, an end-of-sequence
// unit or a different SPS. A splice in an open-GOP stream may have none of those. So if the
// stream's key frames have been repeating the SEI, it also ends at the first key frame without it.
class TransferTracker {
 public:
  // The units of the decoder configuration, or none. An SEI there applies to each sequence that has
  // none of its own.
  void configure(Codec codec, const std::vector<NalUnit>& units);

  // Takes a whole access unit, or any part of one.
  UnitsRead read(const std::vector<NalUnit>& units);

  // After a seek, which may land in the same sequence or in another.
  void flush();
  // Forgets all but the configuration.
  void start_stream();

  // The H.273 code for the last picture begun. Nothing means that the VUI applies.
  [[nodiscard]] std::optional<int> transfer() const {
    return stated_ ? stated_ : configuration_.sei.alternative_transfer;
  }
  // The VUI with that transfer in it. Until the stream first has the SEI, all is unspecified.
  [[nodiscard]] ColourCodes colour() const;

 private:
  // What came since the last picture, or in the configuration.
  struct Prefix {
    SeiMessages sei;
    std::optional<size_t> sps_hash;
    ColourCodes vui;

    void add(const NalUnit& unit, Codec codec);
  };

  void start_picture(NalKind kind, UnitsRead& read);

  Codec codec_ = Codec::h265;
  Prefix configuration_;
  Prefix prefix_;
  std::optional<size_t> last_sps_hash_;
  ColourCodes vui_;
  std::optional<int> stated_;
  bool sei_seen_ = false;
  bool sequence_ended_ = false;
  bool key_frame_seen_ = false;  // since the start or the last flush
  bool repeats_sei_ = false;     // at key frames within a sequence
};

}  // namespace hdrb
