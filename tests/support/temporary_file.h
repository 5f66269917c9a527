#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace hdrb::test {

inline std::vector<std::string> lines_of(const std::string& path) {
  std::ifstream file(path);
  std::vector<std::string> all;
  for (std::string line; std::getline(file, line);) all.push_back(line);
  return all;
}

class TemporaryFile {
 public:
  TemporaryFile() : path(std::filesystem::temp_directory_path() / "hdrbrightness-XXXXXX") {
    close(mkstemp(path.data()));
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { unlink(path.c_str()); }

  [[nodiscard]] std::vector<std::string> lines() const { return lines_of(path); }

  std::string path;
};

class TemporaryFolder {
 public:
  TemporaryFolder() : path(std::filesystem::temp_directory_path() / "hdrbrightness-XXXXXX") {
    if (mkdtemp(path.data()) == nullptr) std::abort();
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  // Their paths, sorted.
  [[nodiscard]] std::vector<std::string> files() const {
    std::vector<std::string> paths;
    for (const auto& entry : std::filesystem::directory_iterator(path))
      paths.push_back(entry.path());
    std::ranges::sort(paths);
    return paths;
  }

  std::string path;
};

}  // namespace hdrb::test
