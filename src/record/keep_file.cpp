#include "record/keep_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "base/number_text.h"
#include "record/log_reader.h"
#include "record/path_checks.h"

namespace hdrb {
namespace {

constexpr uint64_t kStampStepNs = 1'000'000'000;

uint64_t start_utc_ns(const std::string& path) {
  try {
    const LogReader log(path, [] { return false; });
    if (log.header().start) return log.header().start->utc_ns;
  } catch (const std::runtime_error&) {
    // It is not a log, so its modification time is used.
  }
  struct stat status {};
  stat(path.c_str(), &status);
  return status.st_mtime * kStampStepNs;
}

// Sets errno to EEXIST if the name is taken.
bool rename_without_replacing(const char* from, const char* to) {
  if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) return true;
  if (errno != EINVAL && errno != ENOSYS) return false;
  // NFS lacks RENAME_NOREPLACE, so the name is first reserved with an empty file.
  const int claim = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  return claim >= 0 && close(claim) == 0 && std::rename(from, to) == 0;
}

}  // namespace

std::string keep_under_dated_name(const std::string& path) {
  namespace fs = std::filesystem;
  if (names_a_descriptor(path) || !is_nonempty_file(path)) return "";
  const fs::path file = fs::is_symlink(path) ? fs::canonical(path) : fs::path(path);
  for (uint64_t utc_ns = start_utc_ns(path);; utc_ns += kStampStepNs) {
    const fs::path kept =
        file.parent_path() /
        fmt::format("{}-{}{}", file.stem().string(), utc_stamp(utc_ns), file.extension().string());
    if (rename_without_replacing(file.c_str(), kept.c_str())) return kept;
    if (errno != EEXIST) throw std::system_error(errno, std::generic_category());
  }
}

}  // namespace hdrb
