// One function for each family of parsers. It takes any bytes, and returns whether they were read
// as something. A refusal is no fault: a crash, a hang or an unexpected exception is.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <stdexcept>
#include <string>
#include <string_view>

namespace hdrb::fuzz {

bool fuzz_containers(std::string_view bytes);
bool fuzz_nal_units(std::string_view bytes);
bool fuzz_transport(std::string_view bytes);
bool fuzz_hls(std::string_view bytes);
bool fuzz_mpd(std::string_view bytes);
bool fuzz_lists(std::string_view bytes);
bool fuzz_limits(std::string_view bytes);
bool fuzz_times(std::string_view bytes);
bool fuzz_log(std::string_view bytes);

inline void require(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(claim);
}

// For a parser that takes a path.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) {
    require(write(descriptor_, bytes.data(), bytes.size()) == std::ssize(bytes),
            "the file is written");
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] std::string path() const { return "/dev/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_ = memfd_create("fuzz", MFD_CLOEXEC);
};

}  // namespace hdrb::fuzz
