// Events are known only as they end. This puts them back in the order of their first frames.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <utility>

namespace hdrb {

// Memory is bounded, so an event that outlasts thousands of others comes out late.
template <class Entry>
class EventSorter {
 public:
  explicit EventSorter(std::function<void(const Entry&)> write) : write_(std::move(write)) {}

  void add(uint64_t frame, Entry entry) {
    constexpr size_t kMaxHeldEvents = 4096;
    held_.emplace(frame, std::move(entry));
    if (held_.size() > kMaxHeldEvents) write_first();
  }
  void flush() {
    while (!held_.empty()) write_first();
  }

 private:
  void write_first() { write_(held_.extract(held_.begin()).mapped()); }

  std::function<void(const Entry&)> write_;
  std::multimap<uint64_t, Entry> held_;
};

}  // namespace hdrb
