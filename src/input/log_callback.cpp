#include "input/log_callback.h"

extern "C" {
#include <libavutil/avutil.h>
}

#include <link.h>

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

namespace hdrb {
namespace {

using LogCallback = void (*)(void*, int, const char*, va_list);

std::mutex borrowing_mutex;  // for the next two
int log_borrowers = 0;
const LogCallback* callback_variable = nullptr;  // FFmpeg's own; null until it is found
std::atomic<LogCallback> host_callback = av_log_default_callback;
std::atomic<LogFilter> log_filter = nullptr;

constexpr int kProbeLevel = AV_LOG_TRACE + 1;
thread_local bool probing_log = false;

void route_message(void* context, int level, const char* format, va_list arguments) {
  if (level == kProbeLevel && std::exchange(probing_log, false)) return;
  if (!log_filter.load()(context, level, format, arguments))
    host_callback.load()(context, level, format, arguments);
}

// Whether a message would come to route_message, through whatever callback is set. The plugin and
// the Python module each have a copy of this file, and must not pass messages round in a ring.
bool messages_arrive() {
  probing_log = true;
  av_log(nullptr, kProbeLevel, "%s", "");
  return !std::exchange(probing_log, false);
}

// The initialised variables of the library that holds libavutil.
std::span<const LogCallback> avutil_variables() {
  std::span<const LogCallback> variables;
  dl_iterate_phdr(
      [](dl_phdr_info* library, size_t /*size*/, void* result) {
        const auto inside = reinterpret_cast<uintptr_t>(avutil_license());
        bool is_avutil = false;
        std::span<const LogCallback> last_writable;
        for (const auto& segment : std::span(library->dlpi_phdr, library->dlpi_phnum)) {
          if (segment.p_type != PT_LOAD) continue;
          const uintptr_t start = library->dlpi_addr + segment.p_vaddr;
          is_avutil = is_avutil || inside - start < segment.p_memsz;
          const uintptr_t padding = -start % alignof(LogCallback);
          if ((segment.p_flags & PF_W) == 0 || segment.p_filesz <= padding) continue;
          // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
          last_writable = {reinterpret_cast<const LogCallback*>(start + padding),
                           (segment.p_filesz - padding) / sizeof(LogCallback)};
        }
        if (is_avutil) *static_cast<std::span<const LogCallback>*>(result) = last_writable;
        return is_avutil ? 1 : 0;
      },
      &variables);
  return variables;
}

__attribute__((no_sanitize("address", "thread"))) LogCallback read_variable(
    const LogCallback* variable) {
  return __atomic_load_n(variable, __ATOMIC_RELAXED);
}

// FFmpeg has no call that returns the callback. So the first time, this finds the one variable
// that setting it changes. Failing that, the host is taken to have FFmpeg's default.
void take_callback() {
  if (callback_variable != nullptr) {
    if (const LogCallback found = read_variable(callback_variable); found != route_message)
      host_callback = found;
    av_log_set_callback(route_message);
    return;
  }
  const std::span<const LogCallback> variables = avutil_variables();
  std::vector<LogCallback> before;
  before.reserve(variables.size());
  for (const LogCallback& variable : variables) before.push_back(read_variable(&variable));
  av_log_set_callback(route_message);
  for (size_t i = 0; i < variables.size(); ++i) {
    if (before[i] == route_message || read_variable(&variables[i]) != route_message) continue;
    callback_variable = &variables[i];
    host_callback = before[i];
  }
}

bool holds_callback() {
  return callback_variable != nullptr && read_variable(callback_variable) == route_message;
}

}  // namespace

// Each one checks again, because a host may set its callback at any time: gst-libav does on
// loading.
BorrowedLog::BorrowedLog(LogFilter filter) {
  log_filter = filter;
  std::unique_lock lock(borrowing_mutex);
  ++log_borrowers;
  if (holds_callback()) return;
  lock.unlock();  // a host's callback may wait for a lock of its own, such as Python's
  if (messages_arrive()) return;
  lock.lock();
  take_callback();
}

BorrowedLog::~BorrowedLog() {
  const std::lock_guard lock(borrowing_mutex);
  if (--log_borrowers == 0 && (callback_variable == nullptr || holds_callback()))
    av_log_set_callback(host_callback);
}

}  // namespace hdrb
