// The main() of every test program that uses GStreamer.

#include <gst/gst.h>
#include <gtest/gtest.h>

int main(int argc, char** argv) {
  g_log_set_always_fatal(static_cast<GLogLevelFlags>(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING));
  gst_init(&argc, &argv);
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  gst_deinit();  // the leaks tracer reports here, as a warning
  return status;
}
