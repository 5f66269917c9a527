// The bytes of a file or a pipe, unpacked if they are gzipped.
#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <string>

#include "base/owned.h"

namespace hdrb {

using Interrupted = std::function<bool()>;

// Its methods throw std::runtime_error, naming the file.
class ByteReader {
 public:
  // "-" is standard input. Once `interrupted` says so, the bytes end.
  ByteReader(std::string path, Interrupted interrupted);
  ByteReader(const ByteReader&) = delete;
  ByteReader& operator=(const ByteReader&) = delete;
  ~ByteReader();

  // Appends up to 64 KiB. False at the end, which is also where truncated gzip data stops.
  bool append_to(std::string& bytes);

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  class Inflater;

  bool read_block(std::string& bytes);

  std::string path_;
  Interrupted interrupted_;
  Owned<FILE, std::fclose> file_;  // only holds the descriptor
  bool at_start_ = true;
  std::unique_ptr<Inflater> inflater_;
};

}  // namespace hdrb
