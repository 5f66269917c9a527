#include "bitstream/transfer_tracker.h"

#include <string_view>
#include <utility>

namespace hdrb {

void TransferTracker::Prefix::add(const NalUnit& unit, Codec codec) {
  if (unit.kind == NalKind::prefix_sei) read_sei(unit.payload, sei);
  if (unit.kind != NalKind::sps) return;
  vui = read_sps_colour(unit.payload, codec);
  // The last one only, since a parser may insert a second copy.
  sps_hash = std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(unit.payload.data()), unit.payload.size()});
}

void TransferTracker::configure(Codec codec, const std::vector<NalUnit>& units) {
  codec_ = codec;
  const Prefix before = std::exchange(configuration_, {});
  for (const NalUnit& unit : units) configuration_.add(unit, codec_);
  if (before.sps_hash && before.sps_hash != configuration_.sps_hash) sequence_ended_ = true;
  if (configuration_.sps_hash && before.sps_hash != configuration_.sps_hash)
    vui_ = configuration_.vui;
}

UnitsRead TransferTracker::read(const std::vector<NalUnit>& units) {
  UnitsRead read;
  for (const NalUnit& unit : units) {
    switch (unit.kind) {
      case NalKind::sequence_start_slice:
      case NalKind::clean_random_access_slice:
      case NalKind::other_slice:
        read.has_slice = true;
        if (unit.starts_picture()) start_picture(unit.kind, read);
        break;
      case NalKind::sps:
      case NalKind::prefix_sei:
      case NalKind::other_prefix:
        read.has_prefix = true;
        prefix_.add(unit, codec_);
        break;
      case NalKind::end_of_sequence: sequence_ended_ = true; break;
      case NalKind::other: break;
    }
  }
  return read;
}

void TransferTracker::start_picture(NalKind kind, UnitsRead& read) {
  const Prefix prefix = std::exchange(prefix_, {});
  const std::optional<int> sei = prefix.sei.alternative_transfer;
  const bool key_frame = kind != NalKind::other_slice || prefix.sei.recovery_point;
  if (key_frame) {
    const bool other_sps = prefix.sps_hash && last_sps_hash_ && prefix.sps_hash != last_sps_hash_;
    const bool stopped_repeating = repeats_sei_ && prefix.sps_hash && !sei;
    if (sequence_ended_ || other_sps || stopped_repeating) {
      stated_.reset();
      repeats_sei_ = false;
    } else if (kind == NalKind::sequence_start_slice) {
      stated_.reset();
    } else if (sei && key_frame_seen_) {
      repeats_sei_ = true;
    }
    if (prefix.sps_hash) {
      last_sps_hash_ = prefix.sps_hash;
      vui_ = prefix.vui;
    }
    sequence_ended_ = false;
    key_frame_seen_ = true;
  }
  if (sei) stated_ = sei;
  sei_seen_ = sei_seen_ || transfer();

  read.starts_picture = true;
  read.key_frame |= key_frame;
  read.has_parameter_sets |= prefix.sps_hash || configuration_.sps_hash;
  read.states_transfer |= sei.has_value();
}

ColourCodes TransferTracker::colour() const {
  if (!sei_seen_ && !transfer()) return {};
  return {vui_.primaries, transfer().value_or(vui_.transfer), vui_.matrix};
}

void TransferTracker::flush() {
  prefix_ = {};
  sequence_ended_ = false;
  key_frame_seen_ = false;
}

void TransferTracker::start_stream() {
  TransferTracker fresh;
  fresh.codec_ = codec_;
  fresh.configuration_ = configuration_;
  fresh.vui_ = configuration_.vui;
  *this = fresh;
}

}  // namespace hdrb
