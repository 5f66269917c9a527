// The main() of every test program that uses GStreamer.

#include <gst/gst.h>
#include <gtest/gtest.h>

#ifdef HDRB_LEAK_SANITIZER
#include <sanitizer/lsan_interface.h>

// GLib drops its first table of quarks, so what libraries allocate before main() is no leak. A
// suppression for that would need the slow unwinder, which can double a test's time.
[[gnu::section(".preinit_array"), gnu::used]] static void (*ignore_early_leaks)() = __lsan_disable;
#endif

int main(int argc, char** argv) {
#ifdef HDRB_LEAK_SANITIZER
  __lsan_enable();
#endif
  g_log_set_always_fatal(static_cast<GLogLevelFlags>(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING));
  gst_init(&argc, &argv);
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  gst_deinit();  // the leaks tracer reports here, as a warning
  return status;
}
