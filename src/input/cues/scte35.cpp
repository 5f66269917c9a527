#include "input/cues/scte35.h"

#include <bitstream/scte/35.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

namespace hdrb {
namespace {

struct SectionOverrun {};

// biTStream's accessors check no bounds, so each field's bytes are taken from here first. Its own
// walk through a command is not used: it misreads components, and an unstated command length.
class SectionCursor {
 public:
  explicit SectionCursor(std::span<const uint8_t> bytes) : rest_(bytes) {}

  [[nodiscard]] bool empty() const { return rest_.empty(); }

  std::span<const uint8_t> take(size_t count) {
    if (count > rest_.size()) throw SectionOverrun();
    return std::exchange(rest_, rest_.subspan(count)).first(count);
  }

  uint64_t number(size_t bytes) {
    uint64_t value = 0;
    for (const uint8_t byte : take(bytes)) value = value << 8 | byte;
    return value;
  }

  std::optional<uint64_t> splice_time() {
    const uint8_t* field = take(SCTE35_SPLICE_TIME_HEADER_SIZE).data();
    if (!scte35_splice_time_has_time_specified(field)) return std::nullopt;
    take(SCTE35_SPLICE_TIME_TIME_SIZE);
    return scte35_splice_time_get_pts_time(field);
  }

 private:
  std::span<const uint8_t> rest_;
};

std::optional<uint64_t> planned_ns(uint64_t ticks) {
  return ticks > 0 ? std::optional((ticks * 100'000 + 4) / 9) : std::nullopt;
}

// 9.7.3. Returns the splice time, which for components is the first one's.
std::optional<uint64_t> read_splice_insert(const uint8_t* section, SectionCursor& command,
                                           CueNotice& notice) {
  command.take(SCTE35_INSERT_HEADER_SIZE);
  notice.origin = CueNotice::Origin::splice_insert;
  notice.cue.id = std::to_string(scte35_insert_get_event_id(section));
  notice.cancels = scte35_insert_has_cancel(section);
  if (notice.cancels) return std::nullopt;

  command.take(SCTE35_INSERT_HEADER2_SIZE);
  const bool leaves = scte35_insert_has_out_of_network(section);
  notice.cue.kind = leaves ? CueKind::break_start : CueKind::break_end;
  const bool whole_programme = scte35_insert_has_program_splice(section);
  std::optional<uint64_t> time;
  for (uint64_t left = whole_programme ? 1 : command.number(1); left > 0; --left) {
    if (!whole_programme) command.take(SCTE35_INSERT_COMPONENT_HEADER_SIZE);
    if (scte35_insert_has_splice_immediate(section)) continue;
    if (const std::optional<uint64_t> own = command.splice_time(); !time) time = own;
  }
  if (scte35_insert_has_duration(section)) {
    const uint8_t* field = command.take(SCTE35_BREAK_DURATION_HEADER_SIZE).data();
    if (leaves)
      notice.cue.planned_duration_ns = planned_ns(scte35_break_duration_get_duration(field));
    notice.returns_by_itself =
        notice.cue.planned_duration_ns && scte35_break_duration_has_auto_return(field);
  }
  command.take(SCTE35_INSERT_FOOTER_SIZE);
  return time;
}

// A break, then the provider's and the distributor's advertisement, placement opportunity and
// advertising block. The next number ends each.
CueKind kind_of_segmentation(int type) {
  constexpr std::array kStarts{0x22, 0x30, 0x32, 0x34, 0x36, 0x44, 0x46};
  if (std::ranges::count(kStarts, type) > 0) return CueKind::break_start;
  return std::ranges::count(kStarts, type - 1) > 0 ? CueKind::break_end : CueKind::other;
}

// 10.3.3, after the identifier.
CueNotice read_segmentation(SectionCursor descriptor) {
  constexpr size_t kComponentBytes = 6;
  CueNotice notice{.origin = CueNotice::Origin::time_signal};
  notice.cue.id = std::to_string(descriptor.number(4));
  notice.cancels = (descriptor.number(1) & 0x80) != 0;
  if (notice.cancels) return notice;
  const uint64_t flags = descriptor.number(1);
  if ((flags & 0x80) == 0) descriptor.take(descriptor.number(1) * kComponentBytes);
  if ((flags & 0x40) != 0) notice.cue.planned_duration_ns = planned_ns(descriptor.number(5));
  descriptor.take(1);  // the UPID's type
  descriptor.take(descriptor.number(1));
  notice.segmentation_type = static_cast<int>(descriptor.number(1));
  notice.cue.kind = kind_of_segmentation(notice.segmentation_type);
  if (notice.cue.kind == CueKind::break_end) notice.cue.planned_duration_ns.reset();
  return notice;
}

std::vector<CueNotice> read_segmentations(SectionCursor loop) {
  constexpr uint64_t kSegmentationTag = 2;
  constexpr uint64_t kCuei = 0x43554549;
  std::vector<CueNotice> notices;
  while (!loop.empty()) {
    const uint64_t tag = loop.number(1);
    SectionCursor descriptor(loop.take(loop.number(1)));
    if (tag == kSegmentationTag && descriptor.number(4) == kCuei)
      notices.push_back(read_segmentation(descriptor));
  }
  return notices;
}

SpliceInfo read_splice_info(std::span<const uint8_t> bytes) {
  constexpr size_t kUnstatedLength = 0xFFF;
  constexpr int kContentIdentification = 0x01;
  constexpr uint64_t kClockMask = (uint64_t{1} << 33) - 1;
  SectionCursor whole(bytes);
  const uint8_t* section = whole.take(PSI_HEADER_SIZE).data();
  const size_t length = psi_get_length(section);
  whole.take(length);
  if (psi_get_tableid(section) != SCTE35_TABLE_ID || length < SCTE35_HEADER_SIZE ||
      !psi_check_crc(section) || scte35_get_protocol(section) != 0)
    return {SpliceInfo::Fault::damaged};
  if (scte35_is_encrypted(section)) return {SpliceInfo::Fault::encrypted};
  const uint8_t type = scte35_get_command_type(section);
  if (type != SCTE35_INSERT_COMMAND && type != SCTE35_TIME_SIGNAL_COMMAND) return {};

  SectionCursor body(bytes.first(PSI_HEADER_SIZE + length - PSI_CRC_SIZE));
  body.take(SCTE35_HEADER_SIZE);
  const size_t command_length = scte35_get_command_length(section);
  SectionCursor bounded(body.take(command_length == kUnstatedLength ? 0 : command_length));
  SectionCursor& command = command_length == kUnstatedLength ? body : bounded;
  SpliceInfo info;
  std::optional<uint64_t> time;
  if (type == SCTE35_INSERT_COMMAND) {
    time = read_splice_insert(section, command, info.notices.emplace_back());
  } else {
    time = command.splice_time();
    info.notices = read_segmentations(SectionCursor(body.take(body.number(SCTE35_HEADER2_SIZE))));
    if (info.notices.empty() && time) info.notices.push_back({CueNotice::Origin::time_signal});
    // These say what is on, every few seconds, and mark no change.
    std::erase_if(info.notices, [](const CueNotice& notice) {
      return !notice.cancels && !notice.cue.id.empty() &&
             notice.segmentation_type <= kContentIdentification;
    });
  }
  if (time) info.pts = (*time + scte35_get_pts_adjustment(section)) & kClockMask;
  for (CueNotice& notice : info.notices) notice.is_immediate = !time;
  return info;
}

}  // namespace

SpliceInfo parse_scte35(std::span<const uint8_t> section) {
  try {
    return read_splice_info(section);
  } catch (const SectionOverrun&) {
    return {SpliceInfo::Fault::damaged};
  }
}

}  // namespace hdrb
