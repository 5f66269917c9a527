#include "base/secrets.h"

#include <gtest/gtest.h>

namespace hdrb {
namespace {

TEST(Secrets, AUrlKeepsOnlyItsHostAndPath) {
  EXPECT_EQ(without_secrets("https://ann:pw@host:8/a@b.mp4?sig=1&x#t=2"), "https://host:8/a@b.mp4");
  EXPECT_EQ(without_secrets("ftp://ann@[::1]/a"), "ftp://[::1]/a");
  EXPECT_EQ(without_secrets("srt://:9000?passphrase=a@b/c"), "srt://:9000");
  EXPECT_EQ(without_secrets("http://ann:p/w?x@host/a?sig=1"), "http://host/a");
  EXPECT_EQ(without_secrets("udp://@:5000"), "udp://@:5000");
  EXPECT_EQ(without_secrets("what? ann@home.mp4"), "what? ann@home.mp4");
}

TEST(Secrets, EveryUrlInATextIsScrubbed) {
  EXPECT_EQ(scrub_urls("Why? 'http://a:b@h/x?k=1' (or srt://h:1?p=2), not x://"),
            "Why? 'http://h/x' (or srt://h:1), not x://");
  const char* url = "srt://h:1?passphrase=two words.";
  EXPECT_EQ(scrub_urls(std::string("cannot open ") + url + " now", url),
            "cannot open srt://h:1 now");
}

}  // namespace
}  // namespace hdrb
