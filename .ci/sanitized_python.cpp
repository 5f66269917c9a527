// Python with a sanitizer's runtime, so that tests can load instrumented plugins and modules.

#include <dlfcn.h>

#include <cstdint>

extern "C" int Py_BytesMain(int argc, char** argv);

int main(int argc, char** argv) { return Py_BytesMain(argc, argv); }

#if __has_feature(thread_sanitizer)
#include <sanitizer/tsan_interface.h>

// GLib's locks are futexes, which ThreadSanitizer cannot see. These stand in front of them.
#define GLIB_OWN(function) reinterpret_cast<decltype(&function)>(glib_symbol(#function))

static void* glib_symbol(const char* name) {
  static void* const glib = dlopen("libglib-2.0.so.0", RTLD_NOW);
  return dlsym(glib, name);
}

extern "C" void g_mutex_lock(void* mutex) {
  static const auto lock = GLIB_OWN(g_mutex_lock);
  lock(mutex);
  __tsan_acquire(mutex);
}

extern "C" void g_mutex_unlock(void* mutex) {
  static const auto unlock = GLIB_OWN(g_mutex_unlock);
  __tsan_release(mutex);
  unlock(mutex);
}

extern "C" void g_cond_wait(void* condition, void* mutex) {
  static const auto wait = GLIB_OWN(g_cond_wait);
  __tsan_release(mutex);
  wait(condition, mutex);
  __tsan_acquire(mutex);
}

extern "C" int g_cond_wait_until(void* condition, void* mutex, int64_t end_us) {
  static const auto wait = GLIB_OWN(g_cond_wait_until);
  __tsan_release(mutex);
  const int was_signalled = wait(condition, mutex, end_us);
  __tsan_acquire(mutex);
  return was_signalled;
}
#endif
