// The lines of a text file, in bounded memory, as any system may have stored them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "record/byte_reader.h"

namespace hdrb {

// Its methods throw std::runtime_error, naming the file.
class LineReader {
 public:
  struct Line {
    std::string_view text;  // until the next call
    bool ended;             // false for a last line without a newline
  };

  // "-" is standard input. Once `interrupted` says so, the text ends.
  LineReader(std::string path, Interrupted interrupted)
      : bytes_(std::move(path), std::move(interrupted)) {}

  // Leaves out a byte-order mark, line ends and blank lines.
  std::optional<Line> next();

  // Names the line that was read last.
  [[noreturn]] void fail(const std::string& cause) const;
  [[nodiscard]] uint64_t line_number() const { return line_number_; }
  [[nodiscard]] const std::string& path() const { return bytes_.path(); }

 private:
  std::optional<Line> next_raw();
  bool read_more();

  ByteReader bytes_;
  std::string buffer_;
  size_t start_ = 0;
  uint64_t line_number_ = 0;
};

}  // namespace hdrb
