#include "base/worker_pool.h"

#include <utility>

namespace hdrb {

WorkerPool::WorkerPool(int worker_count) {
  try {
    for (int worker = 1; worker < worker_count; ++worker) {
      threads_.emplace_back([this, worker] { serve(worker); });
    }
  } catch (...) {
    stop();
    throw;
  }
}

WorkerPool::~WorkerPool() { stop(); }

void WorkerPool::stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  work_ready_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void WorkerPool::run(int job_count, const Job& job) {
  {
    const std::lock_guard lock(mutex_);
    job_ = &job;
    job_count_ = job_count;
    next_index_ = 0;
    ++generation_;
  }
  if (job_count > 1) work_ready_.notify_all();
  take_jobs(0);

  // Wait only for workers that joined: on a busy machine one may not even have woken yet.
  std::unique_lock lock(mutex_);
  work_done_.wait(lock, [this] { return busy_workers_ == 0; });
  job_ = nullptr;
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void WorkerPool::serve(int worker) {
  uint64_t served_generation = 0;
  std::unique_lock lock(mutex_);
  while (true) {
    work_ready_.wait(
        lock, [&] { return stopping_ || (job_ != nullptr && generation_ != served_generation); });
    if (stopping_) return;
    served_generation = generation_;
    ++busy_workers_;
    lock.unlock();
    take_jobs(worker);
    lock.lock();
    if (--busy_workers_ == 0) work_done_.notify_one();
  }
}

void WorkerPool::take_jobs(int worker) {
  try {
    for (int index = next_index_++; index < job_count_; index = next_index_++)
      (*job_)(worker, index);
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
  }
}

}  // namespace hdrb
