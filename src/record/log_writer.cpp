#include "record/log_writer.h"

#include <fmt/format.h>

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

}  // namespace

class LogWriter::Queue {
 public:
  explicit Queue(const std::string& path)
      : file_(path, stopping_, [this] {
          const std::lock_guard lock(mutex_);
          progress_time_ = Clock::now();
        }) {}

  [[nodiscard]] bool is_regular_file() const { return file_.is_regular(); }

  void begin_file(std::string header_line, EarlierLog earlier) {
    const std::lock_guard lock(mutex_);
    push({Entry::Kind::header, std::move(header_line), earlier});
  }

  void append(const std::string& line) {
    const std::lock_guard lock(mutex_);
    if (pending_bytes_ >= kQueueBytes) {
      ++dropped_lines_;
      if (!last_signal_line(line).empty()) dropped_signal_ = line;
      note_fault(LogIncident::Kind::too_slow, "the disk is too slow");
      return;
    }
    if (dropped_lines_ > 0 || pending_.empty() || pending_.back().kind != Entry::Kind::lines ||
        pending_.back().text.size() >= kBatchBytes)
      push({Entry::Kind::lines});
    pending_.back().text += line;
    pending_bytes_ += line.size();
    if (pending_bytes_ >= kBatchBytes) changed_.notify_all();
  }

  void append_summary(std::string line) {
    const std::lock_guard lock(mutex_);
    push({Entry::Kind::summary, std::move(line)});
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
    return is_stalled();
  }

  std::vector<LogIncident> take_incidents() {
    const std::lock_guard lock(mutex_);
    if (is_stalled()) note_fault(LogIncident::Kind::too_slow, "the disk has stalled");
    return std::exchange(incidents_, {});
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

    std::unique_lock lock(mutex_);
    while (!stopping_) {
      changed_.wait_for(lock, kWritePeriod,
                        [&] { return stopping_ || hurry_ || pending_bytes_ >= kBatchBytes; });
      hurry_ = false;
      const std::vector<Entry> batch = std::exchange(pending_, {});
      pending_bytes_ = 0;
      writing_ = !batch.empty();
      progress_time_ = Clock::now();
      changed_.notify_all();
      for (const Entry& entry : batch) write(entry, lock);
      writing_ = false;
      changed_.notify_all();
    }
  }

 private:
  struct Entry {
    enum class Kind { header, lines, summary };

    Kind kind;
    std::string text{};
    EarlierLog earlier = EarlierLog::keep;  // for a header
    uint64_t dropped_before = 0;            // lines for which the queue had no room
  };

  bool idle() const { return pending_.empty() && !writing_; }
  // Lines that are only queued say nothing of the disk: the process may have been suspended.
  bool is_stalled() const { return writing_ && Clock::now() - progress_time_ > kStallTime; }
  bool meets(Until condition) const {
    return condition == Until::room ? pending_bytes_ < kQueueBytes / 2 : idle();
  }

  void push(Entry entry) {
    entry.dropped_before = std::exchange(dropped_lines_, 0);
    const std::string signal = std::exchange(dropped_signal_, {});
    if (entry.kind == Entry::Kind::lines) entry.text = signal;
    pending_bytes_ += entry.text.size();
    pending_.push_back(std::move(entry));
  }

  // A write failure is reported even after a stall, since it is an error for an offline job.
  void note_fault(LogIncident::Kind kind, const std::string& cause) {
    if (state_ == kind || state_ == LogIncident::Kind::write_failed) return;
    state_ = kind;
    last_cause_ = cause;
    incidents_.push_back({kind, cause});
  }

  void write(const Entry& entry, std::unique_lock<std::mutex>& lock) {
    file_has_lost_lines_ |= entry.dropped_before > 0;
    file_.note_lost(entry.dropped_before);
    if (entry.kind == Entry::Kind::header) {
      file_.begin(entry.text, entry.earlier);
      file_has_lost_lines_ = false;
      return;
    }
    const std::string incomplete =
        entry.kind == Entry::Kind::summary && file_has_lost_lines_
            ? log_line::incomplete(fmt::format("lines were lost: {}", last_cause_))
            : "";
    lock.unlock();
    const bool is_displaced = file_.has_just_been_displaced();
    const int error = file_.write(incomplete.empty() ? entry.text : incomplete);
    lock.lock();
    if (is_displaced) incidents_.push_back({LogIncident::Kind::displaced});
    if (error != 0) {
      file_has_lost_lines_ = true;
      note_fault(LogIncident::Kind::write_failed, std::generic_category().message(error));
    } else if (state_ != LogIncident::Kind::recovered && entry.kind == Entry::Kind::lines &&
               meets(Until::room)) {
      state_ = LogIncident::Kind::recovered;
      incidents_.push_back({state_});
    }
  }

  std::atomic<bool> stopping_ = false;
  // These two are the writing thread's own.
  LogFile file_;
  bool file_has_lost_lines_ = false;

  mutable std::mutex mutex_;  // guards the rest
  std::condition_variable changed_;
  std::vector<Entry> pending_;
  size_t pending_bytes_ = 0;
  uint64_t dropped_lines_ = 0;
  std::string dropped_signal_;
  Clock::time_point progress_time_;
  LogIncident::Kind state_ = LogIncident::Kind::recovered;
  std::string last_cause_;
  std::vector<LogIncident> incidents_;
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

bool LogWriter::is_regular_file() const { return queue_->is_regular_file(); }
void LogWriter::begin_file(std::string header_line, EarlierLog earlier) {
  queue_->begin_file(std::move(header_line), earlier);
}
void LogWriter::append(const std::string& line) { queue_->append(line); }
void LogWriter::append_summary(std::string line) { queue_->append_summary(std::move(line)); }
bool LogWriter::holds(Until condition) const { return queue_->holds(condition); }
bool LogWriter::wait(Until condition) { return queue_->wait(condition); }
bool LogWriter::stalled() const { return queue_->stalled(); }
std::vector<LogIncident> LogWriter::take_incidents() { return queue_->take_incidents(); }

}  // namespace hdrb
