// The method of docs/flashes.md in plain float64, one cell at a time, with its whole history.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "colour/primaries.h"
#include "measure/flash_cells.h"
#include "measure/reference.h"

namespace hdrb::test {

// Each cell's mean light, row by row. With `parity`, only the picture's even or odd rows count.
inline std::vector<Vector3> plain_cell_means(const Picture& picture, const Signal& signal,
                                             int columns, int rows, int parity = -1) {
  const auto pixels = reference::pixel_light(picture, signal, Method::full);
  const auto [left, top, width, height] = picture.region;
  columns = std::min(columns, width);
  rows = std::min(rows, height);
  std::vector<Vector3> means;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      Vector3 sum{};
      int count = 0;
      for (int y = row * height / rows; y < (row + 1) * height / rows; ++y) {
        if (parity >= 0 && (top + y) % 2 != parity) continue;
        for (int x = column * width / columns; x < (column + 1) * width / columns; ++x, ++count) {
          for (int c = 0; c < 3; ++c) sum[c] += pixels[y * width + x].rgb_nits[c];
        }
      }
      means.push_back(scaled(sum, 1.0 / count));
    }
  }
  return means;
}

class PlainSlides {
 public:
  void feed(const Picture& picture, const Signal& signal, int time_ms) {
    sides_ = {std::min(picture.region.width, 480), std::min(picture.region.height, 270)};
    before_ = std::exchange(now_, plain_cell_means(picture, signal, 480, 270));
    time_ms_ = time_ms;
  }

  bool slides() {
    std::set<std::pair<int, int>>& fitting = fitting_at_[time_ms_];
    for (int axis = 0; axis < 2; ++axis) {
      for (int shift = -sides_[axis] / 10; shift <= sides_[axis] / 10; ++shift) {
        if (error(axis, shift) < 0.55 * error(axis, -shift)) fitting.emplace(axis, shift);
      }
    }
    if (fitting_at_.size() < 2) return false;
    const auto& last = *std::next(fitting_at_.rbegin());
    return time_ms_ - last.first <= 334 &&
           std::ranges::any_of(fitting, [&](auto shift) { return last.second.contains(shift); });
  }

 private:
  // Along six rows or ten columns.
  [[nodiscard]] double error(int axis, int shift) const {
    const int lines = axis == 0 ? 6 : 10;
    double sum = 0.0;
    for (int line = 0; line < lines; ++line) {
      const int other = (2 * line + 1) * sides_[1 - axis] / (2 * lines);
      const auto cell = [&](int i) {
        return axis == 0 ? other * sides_[0] + i : i * sides_[0] + other;
      };
      for (int i = sides_[axis] / 10; i < sides_[axis] - sides_[axis] / 10; ++i) {
        for (int c = 0; c < 3; ++c)
          sum += std::pow(std::sqrt(now_[cell(i)][c]) - std::sqrt(before_[cell(i + shift)][c]), 2);
      }
    }
    return sum;
  }

  std::array<int, 2> sides_{};
  std::vector<Vector3> now_;
  std::vector<Vector3> before_;
  int time_ms_ = 0;
  std::map<int, std::set<std::pair<int, int>>> fitting_at_;
};

class PlainFlashGrid {
 public:
  PlainFlashGrid(const Signal& signal, int columns, int rows, bool needs_majority)
      : signal_(signal), columns_(columns), rows_(rows), needs_majority_(needs_majority) {}

  FlashAreas feed(const Picture& picture, int time_ms) {
    times_.push_back(time_ms);
    slides_.feed(picture, signal_, time_ms);
    const std::vector<Vector3> means = plain_cell_means(picture, signal_, columns_, rows_);
    cells_.resize(means.size());
    const double gain = is_hdr(signal_.transfer) ? 1.0 : 200 / signal_.display.sdr_white_nits;
    for (size_t i = 0; i < means.size(); ++i) {
      Cell& cell = cells_[i];
      cell.colours.push_back(colour_of(scaled(means[i], gain)));
      cell.tests[0].changes.push_back(luminance_change(cell));
      cell.tests[1].changes.push_back(red_change(cell));
      for (History& test : cell.tests) {
        test.counted.push_back(false);
        test.seventh.push_back(false);
      }
    }
    return {area(0), area(1)};
  }

 private:
  struct Colour {
    double nits;
    double u;
    double v;
    bool is_red;
  };
  // For each picture.
  struct History {
    std::vector<int> changes;  // 1, −1 or 0
    std::vector<bool> counted;
    std::vector<bool> seventh;
  };
  struct Cell {
    std::vector<Colour> colours;
    std::array<History, 2> tests;  // luminance and red
    int last_red_move_ms = -1000;
  };

  [[nodiscard]] int now() const { return static_cast<int>(times_.size()) - 1; }
  [[nodiscard]] int age_ms(int picture) const { return times_.back() - times_[picture]; }

  [[nodiscard]] Colour colour_of(const Vector3& rgb) const {
    const auto [x, y, z] = multiply(rgb_to_xyz(signal_.primaries), rgb);
    const auto [r, g, b] = multiply(rgb_to_rgb(signal_.primaries, Primaries::bt709), rgb);
    const double sum = x + 15 * y + 3 * z;
    const bool is_black = sum < 0.096;
    return {dot(luminance_weights(signal_.primaries), rgb), is_black ? 0.1978 : 4 * x / sum,
            is_black ? 0.4683 : 9 * y / sum, r >= 1 && r >= 0.8 * (r + g + b)};
  }

  // It looks back to the start of the second before this one.
  [[nodiscard]] int luminance_change(const Cell& cell) const {
    const auto differ = [&](double darker, double brighter) {
      return darker < 160 ? brighter - darker >= 20
                          : is_hdr(signal_.transfer) && brighter > darker * 9 / 8;
    };
    int first = now();
    while (first > 0 && times_[first - 1] / 1000 >= times_.back() / 1000 - 1) --first;
    int last = 0;
    int change = 0;
    double darkest = cell.colours[first].nits;
    double brightest = darkest;
    for (int i = first; i <= now(); ++i) {
      const double nits = cell.colours[i].nits;
      darkest = std::min(darkest, nits);
      brightest = std::max(brightest, nits);
      change = last != 1 && differ(darkest, nits) ? 1 : 0;
      if (last != -1 && differ(nits, brightest)) change = -1;
      if (change == 0) continue;
      last = change;
      darkest = brightest = nits;
    }
    return change;
  }

  int red_change(Cell& cell) const {
    const std::vector<int>& changes = cell.tests[1].changes;
    int last = now() - 1;
    while (last > 0 && changes[last] == 0) --last;
    const Colour& colour = cell.colours.back();
    bool moves = false;
    for (int i = std::max(last, 0); i < now(); ++i) {
      const Colour& before = cell.colours[i];
      moves |= (i == now() - 1 || age_ms(i) <= 101) && before.is_red != colour.is_red &&
               std::hypot(before.u - colour.u, before.v - colour.v) > 0.2;
    }
    if (!moves) return 0;
    const bool remembers = times_.back() - cell.last_red_move_ms < 1000;
    cell.last_red_move_ms = times_.back();
    const int way = colour.is_red ? 1 : -1;
    return remembers && changes[last] == way ? 0 : way;
  }

  // The share of the cells for which `is_so` holds in a picture of the last 50 ms.
  template <class IsSo>
  [[nodiscard]] double recent_percent(int test, IsSo is_so) const {
    const auto count = std::ranges::count_if(cells_, [&](const Cell& cell) {
      bool found = false;
      for (int i = now(); i >= 0 && age_ms(i) <= 51; --i) found |= is_so(cell.tests[test], i);
      return found;
    });
    return 100.0 * static_cast<double>(count) / static_cast<double>(cells_.size());
  }

  [[nodiscard]] bool outnumbers(int test, int picture, int way, int times) const {
    const auto count = [&](int change) {
      return std::ranges::count_if(
          cells_, [&](const Cell& cell) { return cell.tests[test].changes[picture] == change; });
    };
    return count(way) > times * count(-way);
  }

  // Of a cell's changes one way within 50 ms, only the last can still come to count.
  void count_change(History& history, int picture, int way) const {
    const auto from = history.changes.begin() + picture;
    if (*from != way || history.counted[picture]) return;
    if (std::find(from + 1, history.changes.end(), way) != history.changes.end()) return;
    history.counted[picture] = true;
    int last = now();
    while (!history.counted[last]) --last;
    int count = 0;
    for (int i = last; i >= 0 && times_[last] - times_[i] < 999; --i)
      count += history.counted[i] ? 1 : 0;
    history.seventh[picture] = count >= 7;
  }

  double area(int test) {
    double largest = 0.0;
    for (const int way : {1, -1}) {
      const auto changed = [&](const History& history, int i) { return history.changes[i] == way; };
      const int times = needs_majority_ ? 2 : 0;
      const bool counts = outnumbers(test, now(), way, times) && recent_percent(test, changed) > 25;
      int& settled = settled_[test][way > 0 ? 1 : 0];
      if (counts && !outnumbers(test, now(), way, 2) && slides_.slides()) settled = now() + 1;
      for (int i = settled; counts && i <= now(); ++i) {
        if (age_ms(i) > 51 || !outnumbers(test, i, way, times)) continue;
        for (Cell& cell : cells_) count_change(cell.tests[test], i, way);
      }
      largest = std::max(largest, recent_percent(test, [&](const History& history, int i) {
                           return changed(history, i) && history.seventh[i];
                         }));
    }
    return largest;
  }

  Signal signal_;
  int columns_;
  int rows_;
  bool needs_majority_;
  PlainSlides slides_;
  std::array<std::array<int, 2>, 2> settled_{};  // the changes of earlier pictures never count
  std::vector<int> times_;
  std::vector<Cell> cells_;
};

class PlainFlashDetector {
 public:
  explicit PlainFlashDetector(const Signal& signal)
      : fine_(signal, 480, 270, true), coarse_(signal, 48, 27, false) {}

  FlashAreas feed(const Picture& picture, int time_ms) {
    all_.emplace_back(time_ms, fine_.feed(picture, time_ms));
    all_.emplace_back(time_ms, coarse_.feed(picture, time_ms));
    FlashAreas largest;
    for (const auto& [then_ms, areas] : all_) {
      if (time_ms - then_ms > 334) continue;
      largest = {std::max(largest.luminance, areas.luminance), std::max(largest.red, areas.red)};
    }
    return largest;
  }

 private:
  PlainFlashGrid fine_;
  PlainFlashGrid coarse_;
  std::vector<std::pair<int, FlashAreas>> all_;
};

}  // namespace hdrb::test
