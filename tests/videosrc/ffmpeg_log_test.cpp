// The reader in a process that has an FFmpeg log callback of its own.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdarg>
#include <string>
#include <thread>
#include <vector>

#include "input/ffmpeg_log.h"

namespace hdrb::test {
namespace {

using testing::ElementsAre;

template <int Host>
std::vector<std::string> heard_by;

template <int Host>
void host_log(void* /*context*/, int level, const char* format, va_list /*arguments*/) {
  if (level <= AV_LOG_TRACE) heard_by<Host>.emplace_back(format);
}

class HostsLog : public testing::Test {
 protected:
  void SetUp() override {
    heard_by<0>.clear();
    heard_by<1>.clear();
    av_log_set_callback(host_log<0>);
  }
  void TearDown() override { av_log_set_callback(av_log_default_callback); }
};

TEST_F(HostsLog, GetsItsOwnMessagesThroughoutAndNoneOfTheReaders) {
  {
    const ThreadErrors errors;
    av_log(nullptr, AV_LOG_ERROR, "the reader's");
    std::thread([] { av_log(nullptr, AV_LOG_DEBUG, "meanwhile"); }).join();
    EXPECT_EQ(errors.first, "the reader's");
  }
  av_log(nullptr, AV_LOG_ERROR, "afterwards");
  EXPECT_THAT(heard_by<0>, ElementsAre("meanwhile", "afterwards"));
}

TEST_F(HostsLog, MayBeReplacedWhileTheReaderIsOpen) {
  {
    const ErrorListener listener([](const std::string& /*text*/) {});
    av_log_set_callback(host_log<1>);
    const ThreadErrors errors;
    av_log(nullptr, AV_LOG_ERROR, "the reader's");
    EXPECT_EQ(errors.first, "the reader's");
  }
  av_log(nullptr, AV_LOG_ERROR, "afterwards");
  EXPECT_THAT(heard_by<0>, ElementsAre());
  EXPECT_THAT(heard_by<1>, ElementsAre("afterwards"));
}

TEST_F(HostsLog, IsNotOverwrittenAtTheEnd) {
  {
    const ThreadErrors errors;
    av_log_set_callback(host_log<1>);
  }
  av_log(nullptr, AV_LOG_ERROR, "afterwards");
  EXPECT_THAT(heard_by<1>, ElementsAre("afterwards"));
}

}  // namespace
}  // namespace hdrb::test
