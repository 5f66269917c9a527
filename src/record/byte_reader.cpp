#include "record/byte_reader.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "base/secrets.h"

namespace hdrb {
namespace {

constexpr size_t kBlockBytes = size_t{1} << 16;

[[noreturn]] void fail_to_read(const std::string& path, const std::string& cause) {
  throw std::runtime_error(fmt::format("{}: cannot read: {}", without_secrets(path), cause));
}

}  // namespace

class ByteReader::Inflater {
 public:
  Inflater() {
    constexpr int kGzipOnly = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipOnly) != Z_OK) throw std::bad_alloc();
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  // Unpacks some of `packed` onto the end of `bytes`. False if the data is damaged.
  bool unpack(std::string& bytes) {
    const size_t held = bytes.size();
    bytes.resize(held + kBlockBytes);
    stream_.next_in = reinterpret_cast<Bytef*>(packed.data());
    stream_.avail_in = packed.size();
    stream_.next_out = reinterpret_cast<Bytef*>(&bytes[held]);
    stream_.avail_out = kBlockBytes;
    const int status = inflate(&stream_, Z_NO_FLUSH);
    bytes.resize(bytes.size() - stream_.avail_out);
    packed.erase(0, packed.size() - stream_.avail_in);
    // Another gzip member may follow.
    if (status == Z_STREAM_END) return inflateReset(&stream_) == Z_OK;
    return status == Z_OK || status == Z_BUF_ERROR;
  }

  std::string packed;

 private:
  z_stream stream_{};
};

// Neither opening nor reading may block, or an idle pipe would keep an interruption waiting.
ByteReader::ByteReader(std::string path, Interrupted interrupted)
    : path_(std::move(path)), interrupted_(std::move(interrupted)) {
  const int descriptor =
      path_ == "-" ? dup(STDIN_FILENO) : open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor >= 0) file_.reset(fdopen(descriptor, "r"));
  if (!file_) fail_to_read(path_, std::generic_category().message(errno));
}

ByteReader::~ByteReader() = default;

bool ByteReader::append_to(std::string& bytes) {
  if (std::exchange(at_start_, false)) {
    constexpr std::string_view kGzipMagic = "\x1F\x8B";
    std::string start;
    while (start.size() < kGzipMagic.size() && read_block(start)) {
    }
    if (!start.starts_with(kGzipMagic)) {
      bytes += start;
      return !start.empty();
    }
    inflater_ = std::make_unique<Inflater>();
    inflater_->packed = std::move(start);
  }
  if (!inflater_) return read_block(bytes);
  const size_t held = bytes.size();
  while (!interrupted_()) {
    if (!inflater_->unpack(bytes)) fail_to_read(path_, "the gzip data is damaged");
    if (bytes.size() > held) return true;
    if (inflater_->packed.empty() && !read_block(inflater_->packed)) break;
  }
  return false;
}

bool ByteReader::read_block(std::string& bytes) {
  constexpr int kPollPeriodMs = 100;
  const size_t held = bytes.size();
  pollfd source{fileno(file_.get()), POLLIN, 0};
  while (!interrupted_()) {
    if (poll(&source, 1, kPollPeriodMs) <= 0) continue;
    bytes.resize(held + kBlockBytes);
    const ssize_t count = read(source.fd, &bytes[held], kBlockBytes);
    if (count < 0 && errno != EAGAIN && errno != EINTR)
      fail_to_read(path_, std::generic_category().message(errno));
    bytes.resize(held + std::max<ssize_t>(count, 0));
    if (count >= 0) break;
  }
  return bytes.size() > held;
}

}  // namespace hdrb
