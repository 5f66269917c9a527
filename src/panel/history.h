// The recent readings, for the graph. Each column keeps the extremes of the frames that it covers.
#pragma once

#include <algorithm>
#include <deque>
#include <optional>

namespace hdrb {

class History {
 public:
  static constexpr size_t kColumns = 242;

  struct Column {
    double il_min;
    double il_max;
    double til;
  };

  explicit History(double length_s) : length_s_(length_s) {}

  // A frame without a reading leaves a gap.
  void add(const std::optional<Column>& frame, double duration_s) {
    if (length_s_ <= 0.0) return;
    if (unfilled_ > 0.0 && frame) {
      std::optional<Column>& newest = columns_.front();
      const Column before = newest.value_or(*frame);
      newest = {std::min(before.il_min, frame->il_min), std::max(before.il_max, frame->il_max),
                frame->til};
    }
    for (unfilled_ -= std::min(duration_s / length_s_, 1.0) * kColumns; unfilled_ < 0.0;
         unfilled_ += 1.0) {
      if (columns_.size() == kColumns) columns_.pop_back();
      columns_.push_front(frame);
    }
  }

  [[nodiscard]] double length_s() const { return length_s_; }
  // Newest first.
  [[nodiscard]] const std::deque<std::optional<Column>>& columns() const { return columns_; }

 private:
  double length_s_;
  double unfilled_ = 0.0;  // the share of the newest column that is still to come
  std::deque<std::optional<Column>> columns_;
};

}  // namespace hdrb
