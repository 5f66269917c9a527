#include "report/outputs/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <stdexcept>
#include <utility>

namespace hdrb {
namespace {

namespace fs = std::filesystem;

// Follows links, also one whose target is yet to be made.
fs::path final_target(fs::path path) {
  constexpr int kMaxLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMaxLinks && fs::is_symlink(path, error); ++links)
    path = path.parent_path() / fs::read_symlink(path, error);
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : resolved;
}

}  // namespace

OutputFile::OutputFile(std::string name, Placement placement) : name_(std::move(name)) {
  const int descriptor = open_descriptor(placement);
  check(descriptor >= 0);
  file_.reset(fdopen(descriptor, "w"));
  check(file_ != nullptr);
}

int OutputFile::open_descriptor(Placement placement) {
  if (name_ == "-" || name_ == "/dev/stdout") return dup(STDOUT_FILENO);
  struct stat earlier {};
  const bool exists = stat(name_.c_str(), &earlier) == 0;
  if (placement == Placement::at_once || (exists && !S_ISREG(earlier.st_mode)))
    return open(name_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (exists ? access(name_.c_str(), W_OK) != 0 : errno != ENOENT) return -1;

  target_ = final_target(name_);
  for (int attempt = 0;; ++attempt) {
    const fs::path temporary =
        fs::path(target_).parent_path() / fmt::format(".hdrbrightness-{}-{}", getpid(), attempt);
    const int descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno == EEXIST) continue;
    if (descriptor >= 0) {
      temporary_ = temporary;
      if (exists) fchmod(descriptor, earlier.st_mode & 0777);
    }
    return descriptor;
  }
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view text) {
  check(std::fwrite(text.data(), 1, text.size(), file_.get()) == text.size());
}

void OutputFile::flush() { check(std::fflush(file_.get()) == 0); }

void OutputFile::commit() {
  flush();
  if (temporary_.empty()) return;
  check(fsync(descriptor()) == 0 || errno == EINVAL);
  check(std::fclose(file_.release()) == 0);
  check(std::rename(temporary_.c_str(), target_.c_str()) == 0);
  temporary_.clear();
}

FILE* OutputFile::open_scratch_file() const {
  if (target_.empty()) return std::tmpfile();
  const int scratch =
      open(fs::path(target_).parent_path().c_str(), O_RDWR | O_TMPFILE | O_CLOEXEC, 0600);
  return scratch >= 0 ? fdopen(scratch, "w+") : std::tmpfile();
}

void OutputFile::check(bool succeeded) const {
  if (!succeeded) fail(std::generic_category().message(errno));
}

void OutputFile::fail(const std::string& cause) const {
  throw std::runtime_error(
      fmt::format("{}: cannot write: {}", name_ == "-" ? "standard output" : name_, cause));
}

std::string file_identity(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return final_target(path);
  return fmt::format("{}:{}", status.st_dev, status.st_ino);
}

}  // namespace hdrb
