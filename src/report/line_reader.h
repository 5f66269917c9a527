// The lines of a text file, in bounded memory, as any system may have stored them.
#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

#include "owned.h"

namespace hdrb {

// Its methods throw std::runtime_error, naming the file.
class LineReader {
 public:
  struct Line {
    std::string_view text;  // until the next call
    bool ended;             // false for a last line without a newline
  };

  // "-" is standard input.
  explicit LineReader(std::string path);

  // Leaves out a byte-order mark, line ends and blank lines.
  std::optional<Line> next();

  // Names the line that was read last.
  [[noreturn]] void fail(const std::string& cause) const;
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::optional<Line> next_raw();
  bool read_more();

  std::string path_;
  Owned<FILE, std::fclose> file_;
  std::string buffer_;
  size_t start_ = 0;
  uint64_t line_number_ = 0;
};

}  // namespace hdrb
