#include "input/ffmpeg_log.h"

#include <fmt/format.h>

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <set>
#include <utility>

#include "base/owned.h"
#include "base/secrets.h"
#include "base/text.h"
#include "input/trace.h"
#include "pixels/picture.h"

namespace hdrb {
namespace {

// The listeners are called with this held, so that none is destroyed during a call.
std::mutex listeners_mutex;
std::set<const void*> listeners;
thread_local ThreadErrors* thread_errors = nullptr;

const void* opaque_of(void* context) {
  const AVClass* av_class = context != nullptr ? *static_cast<const AVClass**>(context) : nullptr;
  if (av_class == avcodec_get_class()) return static_cast<AVCodecContext*>(context)->opaque;
  if (av_class == avformat_get_class()) return static_cast<AVFormatContext*>(context)->opaque;
  return nullptr;
}

std::string printed(const char* format, va_list arguments) {
  char* text = nullptr;
  if (vasprintf(&text, format, arguments) < 0) return "";
  const Owned<char, std::free> owner(text);
  return std::string(trimmed(text));
}

bool take_message(void* context, int level, const char* format, va_list arguments) {
  const void* opaque = opaque_of(context);
  const std::lock_guard lock(listeners_mutex);
  const bool has_listener = listeners.contains(opaque);
  if (!has_listener && thread_errors == nullptr) return false;
  // FFmpeg's lower levels print whole requests, with their credentials.
  if (level > AV_LOG_WARNING) return true;
  std::string text = scrub_urls(printed(format, arguments));
  trace_reading("FFmpeg: {}", text);
  if (level > AV_LOG_ERROR) return true;
  if (text.starts_with("Picture size"))
    text +=
        fmt::format(": the limit is {} pixels a side, and 260 million in all", kMaxPictureSidePx);
  if (thread_errors != nullptr && thread_errors->first.empty()) thread_errors->first = text;
  if (has_listener) static_cast<const ErrorListener*>(opaque)->on_error(text);
  return true;
}

}  // namespace

ErrorListener::ErrorListener(std::function<void(const std::string&)> callback)
    : on_error(std::move(callback)), log_(take_message) {
  const std::lock_guard lock(listeners_mutex);
  listeners.insert(this);
}

ErrorListener::~ErrorListener() {
  const std::lock_guard lock(listeners_mutex);
  listeners.erase(this);
}

ThreadErrors::ThreadErrors() : log_(take_message), outer_(std::exchange(thread_errors, this)) {}

ThreadErrors::~ThreadErrors() { thread_errors = outer_; }

std::string ThreadErrors::explain(int code) const {
  return first.empty() ? av_error_text(code) : fmt::format("{} ({})", av_error_text(code), first);
}

}  // namespace hdrb
