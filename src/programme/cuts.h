// Decides from `picture-change` alone whether a frame begins a shot, so that a log is enough.
#pragma once

#include <array>
#include <optional>

namespace hdrb {

// Animation, or video at a multiple of its own rate, shows each picture up to this many times.
constexpr int kMostRepeats = 5;
// A frame is compared with two pictures on each side, which may lie this many frames away.
constexpr int kCutReach = 2 * kMostRepeats;

// The changes around a frame, with its own in the middle. Empty beyond either end of the stream.
using ChangeWindow = std::array<std::optional<double>, 2 * kCutReach + 1>;

bool is_cut(const ChangeWindow& changes);

}  // namespace hdrb
