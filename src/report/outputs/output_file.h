// A file that appears whole or not at all.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "base/owned.h"

namespace hdrb {

// Its methods throw std::runtime_error, naming the file and the cause.
class OutputFile {
 public:
  // Whether the file gets its name at commit(), or is written in place from the start.
  enum class Placement { at_commit, at_once };

  // "-" is standard output. That, a pipe or a device is written to as it is.
  explicit OutputFile(std::string name, Placement placement = Placement::at_commit);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  // Without commit(), an earlier file of this name stays as it was.
  ~OutputFile();

  void write(std::string_view text);
  void flush();
  // For a writer such as fdsink, in place of write().
  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }
  // False for a pipe or a device.
  [[nodiscard]] bool replaces_at_commit() const { return !temporary_.empty(); }
  void commit();

  // A file without a name, on the same disk if this is a regular file. Null, with errno, on
  // failure.
  [[nodiscard]] FILE* open_scratch_file() const;

  [[noreturn]] void fail(const std::string& cause) const;
  // Fails with errno as the cause, unless `succeeded`.
  void check(bool succeeded) const;

 private:
  int open_descriptor(Placement placement);

  std::string name_;
  std::string target_;
  std::string temporary_;  // empty when writing directly
  Owned<FILE, std::fclose> file_;
};

// Equal for two names that lead to one file, or would once it is made.
std::string file_identity(const std::string& path);

}  // namespace hdrb
