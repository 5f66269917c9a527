#include "bitstream/sei.h"

#include "bitstream/sps.h"

namespace hdrb {
namespace {

constexpr size_t kRecoveryPoint = 6;
constexpr size_t kAlternativeTransfer = 147;

// A message's type or size: the sum of its bytes, up to the first that is not FF.
std::optional<size_t> take_sei_number(Bytes& data) {
  size_t sum = 0;
  while (!data.empty()) {
    const uint8_t byte = data.front();
    data = data.subspan(1);
    sum += byte;
    if (byte != 0xFF) return sum;
  }
  return std::nullopt;
}

}  // namespace

std::vector<SeiMessage> split_sei(Bytes unescaped) {
  std::vector<SeiMessage> messages;
  for (Bytes rest = unescaped;;) {
    const std::optional<size_t> type = take_sei_number(rest);
    const std::optional<size_t> size = take_sei_number(rest);
    if (!type || !size || *size > rest.size()) return messages;
    messages.push_back({*type, rest.first(*size)});
    rest = rest.subspan(*size);
  }
}

void read_sei(Bytes payload, SeiMessages& found) {
  const std::vector<uint8_t> raw = unescape(payload);
  for (const auto& [type, content] : split_sei(raw)) {
    if (type == kRecoveryPoint) found.recovery_point = true;
    if (type == kAlternativeTransfer && !content.empty() && content[0] != ColourCodes::kUnspecified)
      found.alternative_transfer = content[0];
  }
}

}  // namespace hdrb
