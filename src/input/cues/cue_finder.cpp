#include "input/cues/cue_finder.h"

#include <bitstream/mpeg/psi/pmt.h>
#include <bitstream/mpeg/ts.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

namespace hdrb {
namespace {

constexpr int kCueStreamType = 0x86;

// Blu-ray gives the same stream type to DTS-HD sound.
bool is_blu_ray(uint8_t* programme_map) {
  constexpr std::array<uint8_t, 6> kRegistration{5, 4, 'H', 'D', 'M', 'V'};
  const std::span descriptors(programme_map + PMT_HEADER_SIZE, pmt_get_desclength(programme_map));
  return std::search(descriptors.begin(), descriptors.end(), kRegistration.begin(),
                     kRegistration.end()) != descriptors.end();
}

// From the carrier to a reading of its clock, the shorter way round.
int64_t ns_until(int64_t pts, const CueCarrier& carrier) {
  constexpr int kSpareBits = 64 - 33;
  const uint64_t step = static_cast<uint64_t>(pts) - static_cast<uint64_t>(carrier.pts);
  return (static_cast<int64_t>(step << kSpareBits) >> kSpareBits) * 100'000 / 9;
}

}  // namespace

void CueFinder::feed(int64_t offset, std::span<const uint8_t> bytes) {
  if (std::exchange(offset_, offset) != offset) {
    partial_packet_.clear();
    sections_.clear();
    found_.clear();
    last_carrier_.reset();
  }
  while (!bytes.empty()) {
    const bool in_step = !partial_packet_.empty() || ts_validate(bytes.data());
    std::span<const uint8_t> packet =
        bytes.first(in_step ? std::min(TS_SIZE - partial_packet_.size(), bytes.size()) : 1);
    bytes = bytes.subspan(packet.size());
    offset_ += std::ssize(packet);
    if (in_step && packet.size() < TS_SIZE) {
      partial_packet_.insert(partial_packet_.end(), packet.begin(), packet.end());
      packet = partial_packet_;
    }
    if (packet.size() < TS_SIZE) continue;
    read_packet(packet);
    partial_packet_.clear();
  }
}

// ITU-T H.222.0, 2.4.4.
void CueFinder::read_packet(std::span<const uint8_t> packet) {
  const uint8_t* header = packet.data();
  const int pid = ts_get_pid(header);
  const size_t start =
      TS_HEADER_SIZE + (ts_has_adaptation(header) ? size_t{1} + ts_get_adaptation(header) : 0);
  if (!ts_has_payload(header) || start >= TS_SIZE) return;
  std::span<const uint8_t> payload = packet.subspan(start);
  const bool has_cues = all_cue_pids_.contains(pid);
  if (has_cues && ts_get_scrambling(header) != 0) {
    keep(pid, {SpliceInfo::Fault::encrypted});
    return;
  }
  if (!ts_get_unitstart(header)) {
    if (sections_.contains(pid)) payload = assemble(pid, payload);
    // Only stuffing may follow. Anything else is a section whose start was lost.
    if (has_cues && !payload.empty() && payload[0] != 0xFF) keep(pid, {SpliceInfo::Fault::damaged});
    return;
  }
  const size_t pointer = std::min<size_t>(payload[0], payload.size() - 1);
  if (sections_.contains(pid)) assemble(pid, payload.subspan(1, pointer));
  payload = payload.subspan(1 + pointer);
  const bool lost_one = sections_.erase(pid) > 0 || payload.empty();
  if (has_cues && lost_one) keep(pid, {SpliceInfo::Fault::damaged});
  while (!payload.empty() && (has_cues ? payload[0] != 0xFF : payload[0] == PMT_TABLE_ID))
    payload = assemble(pid, payload);
}

// Returns what is left of the payload after the section's end.
std::span<const uint8_t> CueFinder::assemble(int pid, std::span<const uint8_t> payload) {
  std::vector<uint8_t>& unfinished = sections_[pid];
  unfinished.insert(unfinished.end(), payload.begin(), payload.end());
  if (unfinished.size() < PSI_HEADER_SIZE) return {};
  const size_t size = size_t{PSI_HEADER_SIZE} + psi_get_length(unfinished.data());
  if (unfinished.size() < size) return {};
  const std::span<const uint8_t> rest = payload.last(unfinished.size() - size);
  std::vector<uint8_t> section = std::move(unfinished);
  sections_.erase(pid);
  section.resize(size);
  if (all_cue_pids_.contains(pid) && section[0] != PMT_TABLE_ID) {
    keep(pid, parse_scte35(section));
  } else {
    read_programme_map(std::move(section));
  }
  return rest;
}

void CueFinder::read_programme_map(std::vector<uint8_t> section) {
  if (section.size() < PMT_HEADER_SIZE + PSI_CRC_SIZE ||
      section.size() > PSI_MAX_SIZE + PSI_HEADER_SIZE)
    return;
  section.resize(section.size() + PMT_ES_SIZE);  // biTStream reads a header before it checks it
  uint8_t* map = section.data();
  if (!pmt_validate(map) || !psi_get_current(map) || is_blu_ray(map)) return;
  std::vector<int> cues;
  std::vector<int> others;
  for (uint8_t index = 0; const uint8_t* stream = pmt_get_es(map, index); ++index)
    (pmtn_get_streamtype(stream) == kCueStreamType ? cues : others).push_back(pmtn_get_pid(stream));
  all_cue_pids_.insert(cues.begin(), cues.end());
  for (const int pid : others) {
    all_cue_pids_.erase(pid);
    if (!cues.empty()) cue_pids_[pid] = cues;
  }
}

void CueFinder::keep(int pid, SpliceInfo info) {
  constexpr size_t kMaxFound = 4096;
  if (info.fault == SpliceInfo::Fault::none && info.notices.empty()) return;
  if (found_.size() == kMaxFound) found_.pop_front();
  found_.push_back({offset_ - TS_SIZE, pid, std::move(info)});
}

// If the clock jumped between the two carriers, the section may be of either clock.
int64_t CueFinder::time_of(int64_t pts, const CueCarrier& carrier) const {
  const CueCarrier earlier = last_carrier_.value_or(carrier);
  const CueCarrier& nearer =
      std::abs(ns_until(pts, earlier)) < std::abs(ns_until(pts, carrier)) ? earlier : carrier;
  return nearer.shown_ns + ns_until(pts, nearer);
}

std::vector<CueNotice> CueFinder::take(const CueCarrier& carrier,
                                       const std::function<void(const Warning&)>& warn) {
  std::vector<CueNotice> notices;
  for (; !found_.empty() && found_.front().offset < carrier.offset; found_.pop_front()) {
    auto& [offset, pid, info] = found_.front();
    const auto own = cue_pids_.find(carrier.pid);
    if (own == cue_pids_.end() || std::ranges::count(own->second, pid) == 0) continue;
    if (info.fault != SpliceInfo::Fault::none) {
      warn({info.fault == SpliceInfo::Fault::damaged
                ? "An SCTE-35 section is damaged, and is skipped. A cue may be missing."
                : "An SCTE-35 section is encrypted, and is skipped. A cue may be missing."});
    }
    for (CueNotice& notice : info.notices) {
      notice.time_ns = info.pts ? time_of(*info.pts, carrier) : carrier.shown_ns;
      notice.sent_ns = carrier.decoded_ns;
      notices.push_back(std::move(notice));
    }
  }
  last_carrier_ = carrier;
  return notices;
}

}  // namespace hdrb
