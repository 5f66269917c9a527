#include <gtest/gtest.h>

#include <map>
#include <string>

#include "input/bytes/byte_stream.h"
#include "input/bytes/feed_address.h"
#include "input/location.h"
#include "input/read_error.h"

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

using FeedOptions = std::map<std::string, std::string>;

// None of these opens a socket.
TEST(FeedAddress, BindsTheAddressThatIsGiven) {
  for (const char* url :
       {"udp://@127.0.0.1:5000", "udp://127.0.0.1:5000?x=a@b", "rtp://@127.0.0.1:5000"})
    EXPECT_EQ(feed_address(url).options, (FeedOptions{{"localaddr", "127.0.0.1"}})) << url;
  EXPECT_EQ(feed_address("udp://@[::1]:5000").options, (FeedOptions{{"localaddr", "::1"}}));
  EXPECT_EQ(feed_address("udp://@192.0.2.1:5000").options,
            (FeedOptions{{"localaddr", "192.0.2.1"}}));
  for (const char* url :
       {"udp://@:5000", "udp://192.0.2.1:5000", "udp://@239.1.1.1:5000", "udp://@[ff3e::1]:5000"})
    EXPECT_EQ(feed_address(url).options, FeedOptions{}) << url;
}

TEST(FeedAddress, TakesTheSourceBeforeTheGroup) {
  EXPECT_EQ(feed_address("udp://192.0.2.1@232.1.1.1:5000").options,
            (FeedOptions{{"sources", "192.0.2.1"}}));
}

TEST(FeedAddress, KeepsPlusSignsAndOtherParameters) {
  const FeedAddress srt = feed_address("srt://a:1?passphrase=a+b%26c&latency=20&streamid=#!::r=x");
  EXPECT_EQ(srt.url, "srt://a:1?latency=20000");
  EXPECT_EQ(srt.options, (FeedOptions{{"passphrase", "a+b&c"}, {"streamid", "#!::r=x"}}));
  EXPECT_EQ(feed_address("rtsp://a/b?c=d+e&rtsp_transport=tcp&f").url, "rtsp://a/b?c=d+e&f");
}

TEST(Spool, StopsAtItsLimit) {
  const auto spooled_bytes = [](int64_t limit_bytes) {
    AVIOContext* io = nullptr;
    avio_open(&io, "data:text/plain,0123456789", AVIO_FLAG_READ);
    const AvPtr<AVIOContext, avio_closep> owner(allocated(io));
    return spool_to_file(io, 0, limit_bytes)->size_bytes;
  };
  EXPECT_EQ(spooled_bytes(10), 10);
  EXPECT_THROW(spooled_bytes(9), ReadError);
}

}  // namespace
}  // namespace hdrb::test
