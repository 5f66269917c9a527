#include "record/log_writer.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <system_error>
#include <utility>

#include "record/log_format.h"

namespace hdrb {
namespace {

using Clock = std::chrono::steady_clock;

constexpr size_t kQueueBytes = size_t{1} << 20;  // about a minute at 50 Hz
constexpr size_t kBatchBytes = size_t{1} << 16;
constexpr std::chrono::milliseconds kWritePeriod{200};
constexpr std::chrono::seconds kStallTime{2};

int open_log(const std::string& path) {
  // Non-blocking, or a pipe that nobody reads would hang the state change.
  const int file =
      path == "-" ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                  : open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NONBLOCK, 0666);
  if (file < 0) throw std::system_error(errno, std::generic_category());
  return file;
}

}  // namespace

class LogWriter::Queue {
 public:
  explicit Queue(const std::string& path) : file_(open_log(path)) {}
  Queue(const Queue&) = delete;
  Queue& operator=(const Queue&) = delete;
  ~Queue() { close(file_); }

  void append(const std::string& line) {
    const std::lock_guard lock(mutex_);
    if (pending_.size() >= kQueueBytes) {
      ++dropped_lines_;
      lose("the disk is too slow");
      return;
    }
    if (idle()) progress_time_ = Clock::now();
    if (dropped_lines_ > 0) pending_ += log_line::lost(std::exchange(dropped_lines_, 0));
    pending_ += line;
    if (pending_.size() >= kBatchBytes) changed_.notify_all();
  }

  // Whether the summary may stand is known only once every line before it has been written.
  void append_summary(std::string line) {
    const std::lock_guard lock(mutex_);
    if (idle()) progress_time_ = Clock::now();
    summary_line_ = std::move(line);
    summary_offset_ = pending_.size();
  }

  bool wait(Until condition) {
    std::unique_lock lock(mutex_);
    if (meets(condition)) return true;
    hurry_ = true;
    changed_.notify_all();
    return changed_.wait_for(lock, kWritePeriod, [&] { return meets(condition); });
  }

  bool holds(Until condition) const {
    const std::lock_guard lock(mutex_);
    return meets(condition);
  }

  bool stalled() const {
    const std::lock_guard lock(mutex_);
    return !idle() && Clock::now() - progress_time_ > kStallTime;
  }

  std::optional<std::string> take_fault() {
    const bool is_stalled = stalled();
    const std::lock_guard lock(mutex_);
    if (is_stalled && fault_.empty()) fault_ = "the disk has stalled";
    if (fault_.empty() || std::exchange(fault_taken_, true)) return std::nullopt;
    return fault_;
  }

  bool lost_lines() const {
    const std::lock_guard lock(mutex_);
    return lost_any_;
  }

  void stop() {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    changed_.notify_all();
  }

  void serve() {
    // A closed pipe or a file-size limit must be an error here, not the death of the process.
    sigset_t signals;
    sigfillset(&signals);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);

    std::string batch;
    std::unique_lock lock(mutex_);
    while (!stopping_) {
      changed_.wait_for(lock, kWritePeriod,
                        [&] { return stopping_ || hurry_ || pending_.size() >= kBatchBytes; });
      hurry_ = false;
      const std::string summary_line = std::exchange(summary_line_, {});
      const size_t split = summary_line.empty() ? pending_.size() : summary_offset_;
      batch.swap(pending_);
      pending_.clear();
      writing_ = !batch.empty() || !summary_line.empty();
      changed_.notify_all();
      write_unlocked(lock, std::string_view(batch).substr(0, split));
      if (!summary_line.empty()) {
        unwritten_lines_ += std::exchange(dropped_lines_, 0);
        write_unlocked(
            lock, lost_any_ ? log_line::incomplete("lines were lost: " + fault_) : summary_line);
        write_unlocked(lock, std::string_view(batch).substr(split));
      }
      writing_ = false;
      changed_.notify_all();
    }
  }

 private:
  bool idle() const { return pending_.empty() && summary_line_.empty() && !writing_; }

  bool meets(Until condition) const {
    return condition == Until::room ? pending_.size() < kQueueBytes / 2 : idle();
  }

  void lose(const std::string& cause) {
    lost_any_ = true;
    if (fault_.empty()) fault_ = cause;
  }

  void write_unlocked(std::unique_lock<std::mutex>& lock, std::string_view lines) {
    if (lines.empty()) return;
    lock.unlock();
    size_t written = 0;
    const std::string marker = unwritten_lines_ > 0 ? log_line::lost(unwritten_lines_) : "";
    int error = write_whole_lines(marker, written);
    written = 0;
    if (error == 0) {
      unwritten_lines_ = 0;
      error = write_whole_lines(lines, written);
    }
    unwritten_lines_ += std::ranges::count(lines.substr(written), '\n');
    lock.lock();
    if (error != 0) lose(std::generic_category().message(error));
  }

  // Returns errno. After a failure, the file is cut back to its last whole line.
  int write_whole_lines(std::string_view lines, size_t& written) {
    while (written < lines.size()) {
      const std::string_view rest = lines.substr(written);
      const size_t batch_end = rest.find('\n', kBatchBytes);
      const ssize_t count = write(
          file_, rest.data(), batch_end == std::string_view::npos ? rest.size() : batch_end + 1);
      const int error = count < 0 ? errno : 0;
      if (error == EAGAIN && !stopping_) {
        pollfd ready{file_, POLLOUT, 0};
        poll(&ready, 1, static_cast<int>(kWritePeriod.count()));
      } else if (error != 0 && error != EINTR) {
        const size_t whole = lines.substr(0, written).rfind('\n') + 1;  // 0 if there is none
        const off_t end = lseek(file_, -static_cast<off_t>(written - whole), SEEK_CUR);
        if (written > whole && end >= 0 && ftruncate(file_, end) != 0) lseek(file_, 0, SEEK_END);
        written = whole;
        return error;
      } else if (count > 0) {
        written += count;
        const std::lock_guard lock(mutex_);
        progress_time_ = Clock::now();
      }
    }
    return 0;
  }

  const int file_;
  uint64_t unwritten_lines_ = 0;  // the writing thread's own
  std::atomic<bool> stopping_ = false;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::string pending_;
  std::string summary_line_;
  size_t summary_offset_ = 0;  // where in pending_ the summary belongs
  uint64_t dropped_lines_ = 0;
  Clock::time_point progress_time_;
  std::string fault_;
  bool fault_taken_ = false;
  bool lost_any_ = false;
  bool writing_ = false;
  bool hurry_ = false;
};

LogWriter::LogWriter(const std::string& path)
    : queue_(std::make_shared<Queue>(path)), thread_([queue = queue_] { queue->serve(); }) {}

LogWriter::~LogWriter() {
  bool drained = false;
  while (!drained && !stalled()) drained = wait(Until::empty);
  queue_->stop();
  if (drained) {
    thread_.join();
  } else {
    thread_.detach();  // it may be inside a write that never returns
  }
}

void LogWriter::append(const std::string& line) { queue_->append(line); }
void LogWriter::append_summary(const Summary& summary) {
  queue_->append_summary(log_line::summary(summary));
}
bool LogWriter::holds(Until condition) const { return queue_->holds(condition); }
bool LogWriter::wait(Until condition) { return queue_->wait(condition); }
bool LogWriter::stalled() const { return queue_->stalled(); }
std::optional<std::string> LogWriter::take_fault() { return queue_->take_fault(); }
bool LogWriter::lost_lines() const { return queue_->lost_lines(); }

}  // namespace hdrb
