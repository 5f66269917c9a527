// Reads the fields of a NAL unit.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace hdrb {

// Past the end it reads zeros. Loops over a count from the stream also test is_valid().
class BitReader {
 public:
  explicit BitReader(std::vector<uint8_t> unescaped) : data_(std::move(unescaped)) {}

  [[nodiscard]] bool is_valid() const { return position_ <= 8 * uint64_t{data_.size()}; }

  void skip(uint64_t bits) { position_ += bits; }
  bool flag() {
    const uint64_t at = position_++;
    return is_valid() && (data_[at / 8] >> (7 - at % 8) & 1) != 0;
  }
  uint32_t number(int bits) {
    uint32_t value = 0;
    for (int i = 0; i < bits; ++i) value = value << 1 | (flag() ? 1 : 0);
    return value;
  }
  // ue(v).
  uint32_t golomb() {
    int zeros = 0;
    while (zeros < 31 && !flag()) ++zeros;
    return (1U << zeros) - 1 + number(zeros);
  }
  // Of ue(v) or se(v), which are as long as each other.
  void skip_golombs(uint64_t count) {
    for (; count > 0 && is_valid(); --count) golomb();
  }

 private:
  std::vector<uint8_t> data_;
  uint64_t position_ = 0;
};

}  // namespace hdrb
