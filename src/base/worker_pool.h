#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace hdrb {

// Threads that outlive a frame. The caller is worker 0, so a pool of one starts no thread.
class WorkerPool {
 public:
  using Job = std::function<void(int worker, int index)>;

  explicit WorkerPool(int worker_count);
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  ~WorkerPool();

  [[nodiscard]] int size() const { return static_cast<int>(threads_.size()) + 1; }

  // Calls `job` once for each index below `job_count` and waits. Rethrows a job's exception.
  void run(int job_count, const Job& job);

 private:
  void serve(int worker);
  void take_jobs(int worker);
  void stop();

  std::mutex mutex_;
  std::condition_variable work_ready_;
  std::condition_variable work_done_;
  const Job* job_ = nullptr;  // null once no more workers may join
  int job_count_ = 0;
  std::atomic<int> next_index_ = 0;
  uint64_t generation_ = 0;
  int busy_workers_ = 0;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

}  // namespace hdrb
