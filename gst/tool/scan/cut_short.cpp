#include "tool/scan/cut_short.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace hdrb {

void CutFinder::feed(uint64_t offset, std::string_view bytes) {
  if (offset > wanted_offset()) ended_ = true;
  if (ended_) return;
  window_ += bytes.substr(std::min<uint64_t>(wanted_offset() - offset, bytes.size()));
  step_while_window_holds(kHeadBytes);
}

void CutFinder::step_while_window_holds(size_t least_bytes) {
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
    if (unit.must_be_whole) promised_bytes_ = offset_;
    used += std::min<uint64_t>(unit.length_bytes, window_.size() - used);
  }
  window_.erase(0, used);
}

Cut CutFinder::finish(uint64_t size_bytes) {
  step_while_window_holds(1);
  if (promised_bytes_ > size_bytes) return Cut::certain;
  return packet_bytes_ > 0 && size_bytes % packet_bytes_ != 0 ? Cut::in_mid_packet : Cut::none_seen;
}

Cut find_cut(const std::string& path) {
  const uint64_t size_bytes = std::filesystem::file_size(path);
  std::ifstream file(path, std::ios::binary);
  CutFinder finder;
  while (finder.wants_more() && finder.wanted_offset() < size_bytes) {
    const uint64_t offset = finder.wanted_offset();
    std::string bytes(std::min<uint64_t>(4 * kHeadBytes, size_bytes - offset), '\0');
    if (!file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes)))
      break;
    finder.feed(offset, bytes);
  }
  return finder.finish(size_bytes);
}

}  // namespace hdrb
