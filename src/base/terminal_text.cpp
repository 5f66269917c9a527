#include "base/terminal_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace hdrb {
namespace {

bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

size_t columns_of(std::string_view text) { return std::ranges::count_if(text, starts_character); }

}  // namespace

std::string shortened(std::string_view text, size_t columns) {
  if (columns_of(text) <= columns) return std::string(text);
  while (columns_of(text) >= columns || !starts_character(text.front())) text.remove_prefix(1);
  return fmt::format("…{}", text);
}

std::string wrapped(const std::string& start, std::string_view text) {
  const size_t indent = columns_of(start);
  std::string lines = start;
  size_t column = indent;
  for (const std::string& word : split(text, ' ')) {
    if (column > indent) {
      const bool fits = column + 1 + columns_of(word) <= kTerminalColumns;
      lines += fits ? " " : fmt::format("\n{:{}}", "", indent);
      column = fits ? column + 1 : indent;
    }
    lines += word;
    column += columns_of(word);
  }
  return lines + '\n';
}

}  // namespace hdrb
