#include "spec/nearest_name.h"

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"

namespace hdrb {
namespace {

// Insertions and deletions only, so that two swapped letters are nearer than two wrong ones.
size_t edit_count(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    size_t diagonal = row[0]++;
    for (size_t i = 1; i <= to.size(); ++i) {
      const size_t edits = letter == to[i - 1] ? diagonal : std::min(row[i - 1], row[i]) + 1;
      diagonal = std::exchange(row[i], edits);
    }
  }
  return row.back();
}

}  // namespace

std::string_view nearest_name(std::string_view typed, std::span<const std::string_view> names) {
  const std::string lower = lower_case(typed);
  return *std::ranges::min_element(names, {}, [&](std::string_view name) {
    return static_cast<double>(edit_count(lower, name)) /
           static_cast<double>(lower.size() + name.size());
  });
}

}  // namespace hdrb
