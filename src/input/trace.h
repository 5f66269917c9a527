// What the reader is doing, for a debug log.
#pragma once

#include <fmt/format.h>

#include <atomic>
#include <string>
#include <utility>

namespace hdrb {

// Called from any thread. The text holds no secrets. While it is null, nothing is traced.
inline std::atomic<void (*)(const std::string&)> reader_trace = nullptr;

template <class... Arguments>
void trace_reading(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  if (const auto sink = reader_trace.load())
    sink(fmt::format(format, std::forward<Arguments>(arguments)...));
}

}  // namespace hdrb
