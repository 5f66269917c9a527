// SMPTE ST 377-1. The few items that are wanted are found by their keys.

#include <string_view>

#include "input/bytes/byte_order.h"
#include "input/containers/camera_log.h"
#include "input/containers/container_header.h"

namespace hdrb {
namespace {

// The RoundedTimecodeBase of the first timecode component, which is the material package's.
int mxf_timecode_base(std::string_view head) {
  constexpr std::string_view kComponentKey{
      "\x06\x0E\x2B\x34\x02\x53\x01\x01\x0D\x01\x01\x01\x01\x01\x14\x00", 16};
  constexpr uint64_t kBaseTag = 0x1502;
  ByteFields fields{head};
  fields.take(head.find(kComponentKey));
  fields.take(kComponentKey.size());
  const uint64_t length = fields.number(1);
  for (ByteFields items{fields.take(length < 0x80 ? length : fields.number(length - 0x80))};
       !items.rest.empty();) {
    const uint64_t tag = items.number(2);
    ByteFields value{items.take(items.number(2))};
    if (tag == kBaseTag) return static_cast<int>(value.number(2));
  }
  return 0;
}

// Sony's own labels, as the value of a picture descriptor's TransferCharacteristic.
const char* sony_log_curve(std::string_view head) {
  constexpr std::string_view kTagAndPrefix{
      "\x32\x10\x00\x10\x06\x0E\x2B\x34\x04\x01\x01\x06\x0E\x06\x04\x01\x01\x01", 18};
  ByteFields fields{head};
  fields.take(head.find(kTagAndPrefix));
  fields.take(kTagAndPrefix.size());
  const uint64_t curve = fields.number(2);
  return curve == 0x0508 ? "S-Log2" : curve == 0x0604 || curve == 0x0605 ? "S-Log3" : "";
}

}  // namespace

ContainerHeader read_mxf_header(const ReadAt& read) {
  constexpr uint64_t kSearchedBytes = 256 << 10;
  const std::string head = read(0, kSearchedBytes);
  ContainerHeader header{.timecode_base = mxf_timecode_base(head),
                         .log_curve = sony_log_curve(head)};
  if (header.log_curve.empty()) header.log_curve = log_curve_in_xml(head);
  return header;
}

}  // namespace hdrb
