// Decides from `picture-change` alone whether a frame begins a shot, so that a log is enough.
#pragma once

#include <array>
#include <optional>

namespace hdrb {

// How many frames on each side of a frame are compared with it.
constexpr int kCutNeighbours = 2;

// The changes around a frame, with its own in the middle. Empty beyond either end of the stream.
using ChangeWindow = std::array<std::optional<double>, 2 * kCutNeighbours + 1>;

bool is_cut(const ChangeWindow& changes);

}  // namespace hdrb
