// The lines of a text file, in bounded memory, as any system may have stored them.
#pragma once

#include <cstdint>
#include <cstdio>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "base/owned.h"

namespace hdrb {

using Interrupted = std::function<bool()>;

// Its methods throw std::runtime_error, naming the file.
class LineReader {
 public:
  struct Line {
    std::string_view text;  // until the next call
    bool ended;             // false for a last line without a newline
  };

  // "-" is standard input. Once `interrupted` says so, the text ends.
  LineReader(std::string path, Interrupted interrupted);

  // Leaves out a byte-order mark, line ends and blank lines.
  std::optional<Line> next();

  // Names the line that was read last.
  [[noreturn]] void fail(const std::string& cause) const;
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::optional<Line> next_raw();
  bool read_more();

  std::string path_;
  Interrupted interrupted_;
  Owned<FILE, std::fclose> file_;  // only holds the descriptor
  std::string buffer_;
  size_t start_ = 0;
  uint64_t line_number_ = 0;
};

}  // namespace hdrb
