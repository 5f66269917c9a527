#include "measure/flash_counter.h"

#include <algorithm>

namespace hdrb {
namespace {

// Containers round times to a millisecond, so each of these has one to spare.
constexpr int kTogetherMs = 51;
constexpr int kUnderASecondMs = 998;

int count_since(const Stamps& stamps, int earliest) {
  const auto since = static_cast<Stamp>(earliest);
  int count = 0;
  for (const Stamp stamp : stamps) count += stamp >= since ? 1 : 0;
  return count;
}

}  // namespace

Stamp aged(Stamp stamp, int elapsed_ms) {
  return static_cast<Stamp>(std::max<int>(stamp - elapsed_ms, kLongAgo));
}

void age(Stamps& stamps, int elapsed_ms) {
  for (Stamp& stamp : stamps) stamp = aged(stamp, elapsed_ms);
}

FlashCounter::FlashCounter(int cell_count, size_t padded_count) : cell_count_(cell_count) {
  for (Way& way : ways_) {
    way.last_change.assign(padded_count, kLongAgo);
    way.last_seventh.assign(padded_count, kLongAgo);
  }
  for (Stamps& stamps : counted_) stamps.assign(padded_count, kLongAgo);
}

std::array<Stamp*, 2> FlashCounter::last_changes() {
  return {ways_[0].last_change.data(), ways_[1].last_change.data()};
}

double FlashCounter::count(Stamp now, ChangeCounts changes, SlideFinder* slides) {
  const int earliest = now - kTogetherMs;
  int flashing = 0;
  for (int i = 0; i < 2; ++i) {
    Way& way = ways_[i];
    std::erase_if(way.waiting, [&](Stamp picture) { return picture < earliest; });
    // In a pan over a pattern, about as many cells change one way as the other.
    const bool has_majority = changes[i] > 2 * changes[1 - i];
    if (has_majority || (slides != nullptr && changes[i] > 0)) {
      way.waiting.push_back(now);
      if (4 * count_since(way.last_change, earliest) > cell_count_) {
        if (!has_majority && slides->slides()) way.waiting.clear();
        for (const Stamp picture : way.waiting) count_changes(way, picture);
        way.waiting.clear();
      }
    }
    if (way.last_counted >= earliest)
      flashing = std::max(flashing, count_since(way.last_seventh, earliest));
  }
  return 100.0 * flashing / cell_count_;
}

// Each loop selects and never branches, so that the compiler can put it on vectors.
void FlashCounter::count_changes(Way& way, Stamp picture) {
  const size_t count = way.last_change.size();
  const Stamp* last_change = way.last_change.data();
  const Stamp* newest = counted_.front().data();
  const Stamp* sixth = counted_.back().data();
  Stamp* seventh = way.last_seventh.data();
  for (size_t i = 0; i < count; ++i) {
    const Stamp kept = seventh[i];
    const auto span_ms = static_cast<Stamp>(std::max(newest[i], picture) - sixth[i]);
    const Stamp changed = span_ms <= kUnderASecondMs ? picture : kept;
    seventh[i] = last_change[i] == picture ? changed : kept;
  }
  // A change that has waited may be older than one the other way, so it is sorted in.
  for (size_t place = counted_.size(); place-- > 0;) {
    const Stamp* newer = place > 0 ? counted_[place - 1].data() : last_change;
    Stamp* older = counted_[place].data();
    for (size_t i = 0; i < count; ++i) {
      const Stamp kept = older[i];
      const Stamp moved = std::max(kept, std::min(newer[i], picture));
      older[i] = last_change[i] == picture ? moved : kept;
    }
  }
  way.last_counted = picture;
}

void FlashCounter::begin_second(int elapsed_ms) {
  for (Way& way : ways_) {
    for (Stamps* stamps : {&way.last_change, &way.last_seventh, &way.waiting})
      age(*stamps, elapsed_ms);
    way.last_counted = aged(way.last_counted, elapsed_ms);
  }
  for (Stamps& stamps : counted_) age(stamps, elapsed_ms);
}

}  // namespace hdrb
