// Lets a parser of headers read a source wherever it likes.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace hdrb {

// Gives fewer bytes at the source's end, and in the part of a pipe that is not at hand.
using ReadAt = std::function<std::string(uint64_t offset, uint64_t count)>;

}  // namespace hdrb
