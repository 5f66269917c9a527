// The cicp tag of an ICC profile (ICC.1:2022, 9.2.17 and 10.3). Any bytes are safe to pass in.
#pragma once

#include <cstdint>
#include <string_view>

#include "colour/stated_colour.h"
#include "input/bytes/byte_order.h"

namespace hdrb {

// Takes the transfer and the primaries from the profile, if it has the tag. Its matrix and range
// describe the R'G'B' after decoding, and so say nothing of the coded samples.
inline StatedColour with_icc_codes(StatedColour colour, std::string_view profile) {
  constexpr size_t kProfileHeaderBytes = 128;
  ByteFields table{profile};
  table.take(kProfileHeaderBytes);
  for (uint64_t count = table.number(4); count > 0 && !table.rest.empty(); --count) {
    const std::string_view signature = table.take(4);
    ByteFields tag{profile};
    tag.take(table.number(4));
    table.take(4);
    if (signature != "cicp" || !tag.take(8).starts_with("cicp") || tag.rest.size() < 4) continue;
    const StatedColour codes = stated_codes(as_bytes(tag.rest)[1], as_bytes(tag.rest)[0], 2, {});
    if (codes.transfer) colour.transfer = codes.transfer;
    if (codes.primaries) colour.primaries = codes.primaries;
  }
  return colour;
}

}  // namespace hdrb
