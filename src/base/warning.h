#pragma once

#include <string>
#include <vector>

namespace hdrb {

// Something that the user should know, and the properties that answer it.
struct Warning {
  std::string message;
  std::vector<std::string> properties{};

  bool operator==(const Warning&) const = default;
};

}  // namespace hdrb
