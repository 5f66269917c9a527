#include "record/line_reader.h"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace hdrb {

std::optional<LineReader::Line> LineReader::next() {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  while (std::optional<Line> line = next_raw()) {
    std::string_view& text = line->text;
    if (line_number_ == 1) {
      if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))
        fail("the text is UTF-16; save it as UTF-8");
      if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
    }
    text = text.substr(0, text.find_last_not_of(" \t\r") + 1);
    if (!text.empty()) return line;
  }
  return std::nullopt;
}

std::optional<LineReader::Line> LineReader::next_raw() {
  constexpr size_t kLongestLineBytes = size_t{1} << 20;
  size_t end = buffer_.find('\n', start_);
  while (end == std::string::npos && buffer_.size() - start_ <= kLongestLineBytes && read_more())
    end = buffer_.find('\n', start_);
  const bool ended = end != std::string::npos;
  if (!ended && start_ == buffer_.size()) return std::nullopt;
  ++line_number_;
  const std::string_view text = std::string_view(buffer_).substr(start_, end - start_);
  if (text.size() > kLongestLineBytes) fail("the line is longer than 1 MB");
  start_ = ended ? end + 1 : buffer_.size();
  return Line{text, ended};
}

bool LineReader::read_more() {
  buffer_.erase(0, std::exchange(start_, 0));
  return bytes_.append_to(buffer_);
}

void LineReader::fail(const std::string& cause) const {
  throw std::runtime_error(fmt::format("{}: line {}: {}", path(), line_number_, cause));
}

}  // namespace hdrb
