#include "record/path_checks.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

namespace hdrb {

bool is_nonempty_file(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

bool names_a_descriptor(const std::string& path) {
  return path == "-" || path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/fd/");
}

bool is_writable(const std::string& path) {
  if (path == "-" || faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0) return true;
  return errno == ENOENT &&
         faccessat(AT_FDCWD, std::filesystem::absolute(path).parent_path().c_str(), W_OK | X_OK,
                   AT_EACCESS) == 0;
}

}  // namespace hdrb
