#include "record/line_reader.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace hdrb {
namespace {

[[noreturn]] void fail_to_read(const std::string& path) {
  throw std::runtime_error(path + ": cannot read: " + std::generic_category().message(errno));
}

}  // namespace

// Neither opening nor reading may block, or a quiet pipe would make us deaf to an interruption.
LineReader::LineReader(std::string path, Interrupted interrupted)
    : path_(std::move(path)), interrupted_(std::move(interrupted)) {
  const int descriptor =
      path_ == "-" ? dup(STDIN_FILENO) : open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor >= 0) file_.reset(fdopen(descriptor, "r"));
  if (!file_) fail_to_read(path_);
}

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
  constexpr size_t kBlockBytes = size_t{1} << 16;
  constexpr int kPatienceMs = 100;
  buffer_.erase(0, std::exchange(start_, 0));
  const size_t held = buffer_.size();
  pollfd source{fileno(file_.get()), POLLIN, 0};
  while (!interrupted_()) {
    if (poll(&source, 1, kPatienceMs) <= 0) continue;
    buffer_.resize(held + kBlockBytes);
    const ssize_t count = read(source.fd, &buffer_[held], kBlockBytes);
    if (count < 0 && errno != EAGAIN && errno != EINTR) fail_to_read(path_);
    buffer_.resize(held + std::max<ssize_t>(count, 0));
    if (count >= 0) break;
  }
  return buffer_.size() > held;
}

void LineReader::fail(const std::string& cause) const {
  throw std::runtime_error(path_ + ": line " + std::to_string(line_number_) + ": " + cause);
}

}  // namespace hdrb
