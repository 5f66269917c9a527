#include "base/worker_pool.h"

#include <gtest/gtest.h>

namespace hdrb::test {
namespace {

TEST(WorkerPool, RunsEachJobOnce) {
  WorkerPool pool(4);
  for (int round = 0; round < 2000; ++round) {
    std::vector<int> runs(round % 9);
    pool.run(round % 9, [&](int /*worker*/, int index) { ++runs[index]; });
    ASSERT_EQ(runs, std::vector<int>(round % 9, 1));
  }
}

TEST(WorkerPool, PassesOnAnExceptionAndKeepsWorking) {
  for (int cycle = 0; cycle < 200; ++cycle) {
    WorkerPool pool(3);
    EXPECT_THROW(pool.run(8,
                          [](int /*worker*/, int index) {
                            if (index == 5) throw std::runtime_error("job");
                          }),
                 std::runtime_error);
    std::atomic<int> count = 0;
    pool.run(8, [&](int /*worker*/, int /*index*/) { ++count; });
    ASSERT_EQ(count, 8);
  }
}

}  // namespace
}  // namespace hdrb::test
