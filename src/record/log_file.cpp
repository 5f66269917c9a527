#include "record/log_file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "record/keep_file.h"
#include "record/log_format.h"
#include "record/path_checks.h"

namespace hdrb {

LogFile::LogFile(std::string path, const std::atomic<bool>& stopping,
                 std::function<void()> on_progress)
    : path_(std::move(path)), stopping_(stopping), on_progress_(std::move(on_progress)) {
  struct stat status {};
  bool writable = false;
  if (path_ == "-") {
    is_regular_ = false;
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    writable = descriptor_ >= 0;
  } else if (stat(path_.c_str(), &status) == 0) {
    is_regular_ = S_ISREG(status.st_mode) && !names_a_descriptor(path_);
    // Non-blocking, or a pipe that nobody reads would hang the state change.
    descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NONBLOCK);
    writable = descriptor_ >= 0;
  } else {
    writable = is_writable(path_);
  }
  if (!writable) throw std::system_error(errno, std::generic_category());
  if (is_regular_) path_ = std::filesystem::absolute(path_);  // the program may change its folder
}

LogFile::~LogFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

void LogFile::begin(std::string header, EarlierLog earlier) {
  unwritten_header_ = std::move(header);
  unwritten_signal_.clear();
  unwritten_lines_ = 0;
  earlier_ = earlier;
  must_open_ = is_regular_;
  is_displaced_ = was_emptied_ = false;
}

bool LogFile::has_just_been_displaced() {
  struct stat held {};
  if (!is_regular_ || must_open_ || is_displaced_ || earlier_ != EarlierLog::keep ||
      fstat(descriptor_, &held) != 0)
    return false;
  was_emptied_ = held.st_size < lseek(descriptor_, 0, SEEK_CUR);
  struct stat named {};
  const bool has_left = stat(path_.c_str(), &named) == 0
                            ? named.st_dev != held.st_dev || named.st_ino != held.st_ino
                            : errno == ENOENT;
  return is_displaced_ = has_left || was_emptied_;
}

int LogFile::open_new_file() {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  try {
    if (earlier_ == EarlierLog::keep) keep_under_dated_name(path_);
  } catch (const std::system_error& error) {
    return error.code().value();
  }
  descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NONBLOCK, 0666);
  must_open_ = descriptor_ < 0;
  return must_open_ ? errno : 0;
}

int LogFile::write(std::string_view lines) {
  if (was_emptied_) return 0;
  int error = must_open_ ? open_new_file() : 0;
  if (error == 0) error = write_and_clear(unwritten_header_);
  if (error == 0 && unwritten_lines_ > 0) {
    std::string lost = log_line::lost(unwritten_lines_);
    error = write_and_clear(lost);
    if (error == 0) unwritten_lines_ = 0;
  }
  if (error == 0) error = write_and_clear(unwritten_signal_);
  if (error == 0) error = write_whole_lines(lines);
  unwritten_lines_ += std::ranges::count(lines, '\n');
  if (const std::string_view signal = last_signal_line(lines); !signal.empty())
    unwritten_signal_ = signal;
  return error;
}

int LogFile::write_and_clear(std::string& lines) {
  std::string_view rest = lines;
  const int error = write_whole_lines(rest);
  lines.erase(0, lines.size() - rest.size());
  return error;
}

// After a failure, the file is cut back to its last whole line.
int LogFile::write_whole_lines(std::string_view& lines) {
  constexpr size_t kWriteBytes = size_t{1} << 16;
  constexpr int kPollPeriodMs = 200;
  for (size_t written = 0; written < lines.size();) {
    const std::string_view rest = lines.substr(written);
    const size_t size = std::min(rest.find('\n', kWriteBytes), rest.size() - 1) + 1;
    const ssize_t count = ::write(descriptor_, rest.data(), size);
    const int error = count < 0 ? errno : 0;
    if (error == EAGAIN && !stopping_) {
      pollfd ready{descriptor_, POLLOUT, 0};
      poll(&ready, 1, kPollPeriodMs);
    } else if (error != 0 && error != EINTR) {
      const size_t whole = lines.substr(0, written).rfind('\n') + 1;  // 0 if there is none
      const off_t end = lseek(descriptor_, -static_cast<off_t>(written - whole), SEEK_CUR);
      if (written > whole && end >= 0 && ftruncate(descriptor_, end) != 0)
        lseek(descriptor_, 0, SEEK_END);
      lines.remove_prefix(whole);
      return error;
    } else if (count > 0) {
      written += count;
      on_progress_();
    }
  }
  lines = {};
  return 0;
}

}  // namespace hdrb
