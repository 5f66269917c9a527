#include "input/containers/truncation.h"

#include <algorithm>

namespace hdrb {

void TruncationCheck::feed(uint64_t offset, std::string_view bytes) {
  if (ended_ || offset > wanted_offset()) return;
  window_ += bytes.substr(std::min<uint64_t>(wanted_offset() - offset, bytes.size()));
  step_while_window_holds(kHeadBytes);
}

void TruncationCheck::step_while_window_holds(size_t least_bytes) {
  constexpr uint64_t kLongestUnitBytes = uint64_t{1} << 50;  // so that no sum overflows
  size_t used = 0;
  while (!ended_ && window_.size() - used >= least_bytes) {
    std::string head = window_.substr(used, kHeadBytes);
    head.resize(kHeadBytes);
    if (offset_ == 0) {
      read_unit_ = unit_reader_for(head);
      packet_bytes_ = transport_packet_bytes(head);
    }
    const Unit unit = read_unit_ ? read_unit_(head) : Unit{};
    ended_ = unit.length_bytes == 0;
    offset_ += std::min(unit.length_bytes, kLongestUnitBytes);
    if (unit.must_be_whole) declared_bytes_ = offset_;
    used += std::min<uint64_t>(unit.length_bytes, window_.size() - used);
  }
  window_.erase(0, used);
}

Truncation TruncationCheck::finish(uint64_t size_bytes) {
  if (wanted_offset() == size_bytes) step_while_window_holds(1);
  if (declared_bytes_ > size_bytes) return Truncation::certain;
  return packet_bytes_ > 0 && size_bytes % packet_bytes_ != 0 ? Truncation::in_mid_packet
                                                              : Truncation::none_seen;
}

}  // namespace hdrb
