#include <gtest/gtest.h>

#include "input/location.h"

namespace hdrb::test {
namespace {

TEST(SrtLatency, IsInMillisecondsUnlessItCanOnlyBeMicroseconds) {
  EXPECT_EQ(with_latency_in_us("srt://a:1?latency=200&mode=caller"),
            "srt://a:1?latency=200000&mode=caller");
  EXPECT_EQ(with_latency_in_us("srt://a:1?x=1&latency=8000"), "srt://a:1?x=1&latency=8000000");
  for (const char* url :
       {"srt://a:1?latency=120000", "srt://a:1?rcvlatency=5", "srt://a:1?latency="})
    EXPECT_EQ(with_latency_in_us(url), url);
}

}  // namespace
}  // namespace hdrb::test
