// Events are known only as they end. This puts them back in the order of their first frames.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>

namespace hdrb {

// Memory is bounded, so an event that outlasts thousands of others comes out late.
class EventSorter {
 public:
  explicit EventSorter(std::function<void(const std::string&)> write) : write_(std::move(write)) {}

  void add(uint64_t frame, std::string text) {
    constexpr size_t kMaxHeldEvents = 4096;
    held_.emplace(frame, std::move(text));
    if (held_.size() > kMaxHeldEvents) write_first();
  }
  void flush() {
    while (!held_.empty()) write_first();
  }

 private:
  void write_first() { write_(held_.extract(held_.begin()).mapped()); }

  std::function<void(const std::string&)> write_;
  std::multimap<uint64_t, std::string> held_;
};

}  // namespace hdrb
