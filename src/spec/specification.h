// What a delivery must be. docs/specifications.md describes the file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "colour/signal.h"
#include "programme/limits.h"

namespace hdrb {

struct FrameSize {
  int width_px;
  int height_px;

  bool operator==(const FrameSize&) const = default;
};

struct Specification {
  std::string name{};  // as the user gave it
  // Each lists the values that will do, and is empty where any will.
  std::vector<Transfer> transfers{};
  std::vector<Primaries> primaries{};
  std::vector<Matrix> matrices{};
  std::vector<Range> ranges{};
  std::vector<int> bits{};
  std::vector<FrameSize> sizes{};
  std::vector<double> frame_rates_hz{};
  bool needs_static_metadata = false;
  Limits limits{};
  std::optional<double> longest_black_s{};
  std::optional<double> longest_freeze_s{};

  bool operator==(const Specification&) const = default;
};

// These throw std::invalid_argument, with the file's name, the line and what to write instead.
Specification parse_specification(std::string_view text, const std::string& name);
// Takes the name of an installed specification, or else a path.
Specification load_specification(const std::string& name);

}  // namespace hdrb
