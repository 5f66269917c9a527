#include "input/bytes/byte_stream.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>
#include <system_error>
#include <vector>

#include "input/bytes/feed_address.h"
#include "input/bytes/protocol_options.h"
#include "input/bytes/rtp_payloads.h"
#include "input/ffmpeg_log.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

constexpr int kMaxDatagramBytes = 65536;

ReadError system_failure(const char* action) {
  return {ReadError::Kind::unreadable,
          fmt::format("{}: {}", action, std::generic_category().message(errno))};
}

class DescriptorStream : public ByteStream {
 public:
  // Takes over the descriptor. Only a pipe needs a `context`.
  DescriptorStream(int descriptor, const ReadContext* context)
      : descriptor_(descriptor), context_(context) {
    if (descriptor < 0) throw system_failure("cannot read");
    struct stat status {};
    seekable = local_file = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    if (seekable) size_bytes = status.st_size;
  }
  ~DescriptorStream() override { close(descriptor_); }

  int read(int64_t offset, std::span<uint8_t> into) override {
    constexpr int kPollMs = 50;
    for (;;) {
      if (!seekable && context_->interrupted) return AVERROR_EXIT;
      pollfd wanted{descriptor_, POLLIN, 0};
      if (!seekable && poll(&wanted, 1, kPollMs) <= 0) continue;
      const ssize_t count = seekable ? pread(descriptor_, into.data(), into.size(), offset)
                                     : ::read(descriptor_, into.data(), into.size());
      if (count >= 0) return count > 0 ? static_cast<int>(count) : AVERROR_EOF;
      if (errno != EINTR && errno != EAGAIN) return AVERROR(errno);
    }
  }

  void append(std::span<const uint8_t> bytes) {
    while (!bytes.empty()) {
      const ssize_t count = write(descriptor_, bytes.data(), bytes.size());
      if (count < 0) throw system_failure("cannot write a temporary copy of it");
      size_bytes = size_bytes.value_or(0) + count;
      bytes = bytes.subspan(count);
    }
  }

 private:
  int descriptor_;
  const ReadContext* context_;
};

class UrlStream : public ByteStream {
 public:
  UrlStream(const Location& location, const std::string& url, const ReadContext& context)
      : ends_at_disconnection_(location.scheme() == "srt") {
    AvOptions options;
    set_protocol_options(location, options);
    const FeedAddress address = feed_address(url);
    options.set(address.options);
    const AVIOInterruptCB interrupt = context.interrupt_callback();
    const ThreadErrors errors;
    AVIOContext* io = nullptr;
    const int result =
        avio_open2(&io, address.url.c_str(), AVIO_FLAG_READ, &interrupt, options.get());
    io_.reset(io);
    context.throw_if_interrupted();
    if (result < 0) {
      throw ReadError(result == AVERROR_HTTP_NOT_FOUND ? ReadError::Kind::not_found
                                                       : ReadError::Kind::unreadable,
                      fmt::format("cannot open: {}", errors.explain(result)));
    }
    seekable = (io->seekable & AVIO_SEEKABLE_NORMAL) != 0;
    if (const int64_t size = avio_size(io); size > 0) size_bytes = size;
  }

  int read(int64_t offset, std::span<uint8_t> into) override {
    if (size_bytes && offset >= *size_bytes) return AVERROR_EOF;
    if (seekable && offset != avio_tell(io_.get())) {
      if (const int64_t result = avio_seek(io_.get(), offset, SEEK_SET); result < 0)
        return static_cast<int>(result);
    }
    const int count = avio_read_partial(io_.get(), into.data(), static_cast<int>(into.size()));
    const bool disconnected =
        ends_at_disconnection_ && offset > 0 && count < 0 && count != AVERROR_EXIT;
    return count == 0 || disconnected ? AVERROR_EOF : count;
  }

 private:
  bool ends_at_disconnection_;
  AvPtr<AVIOContext, avio_closep> io_;
};

// FFmpeg's RTP demuxer has no receive buffer, and does not expose the transport stream's bytes.
class RtpStream : public ByteStream {
 public:
  RtpStream(const Location& location, const ReadContext& context)
      : socket_(location, fmt::format("udp{}", location.url.substr(3)), context) {}

  int read(int64_t /*offset*/, std::span<uint8_t> into) override {
    for (;;) {
      if (const size_t count = payloads_.take(into); count > 0) return static_cast<int>(count);
      const int count = socket_.read(0, datagram_);
      if (count < 0) return count;
      payloads_.add(std::span(datagram_).first(count));
    }
  }

 private:
  UrlStream socket_;
  std::vector<uint8_t> datagram_ = std::vector<uint8_t>(kMaxDatagramBytes);
  RtpPayloads payloads_;
};

// FFmpeg either lacks the other schemes, or gives them a different meaning from GStreamer's.
bool is_network_scheme(const std::string& scheme) {
  for (const char* known : {"http", "https", "ftp", "sftp", "tcp", "tls", "udp", "rtp", "srt",
                            "rtmp", "rtmps", "rtmpt", "rtmpts", "mmsh", "mmst"}) {
    if (scheme == known) return avio_find_protocol_name((scheme + "://").c_str()) != nullptr;
  }
  return false;
}

}  // namespace

std::unique_ptr<ByteStream> open_bytes(const Location& location, const ReadContext& context) {
  if (location.kind != Location::Kind::url) {
    // Opening a named pipe must not wait for a writer.
    return std::make_unique<DescriptorStream>(
        location.descriptor >= 0 ? fcntl(location.descriptor, F_DUPFD_CLOEXEC, 0)
                                 : open(location.path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK),
        &context);
  }
  if (!is_network_scheme(location.scheme())) {
    throw ReadError(ReadError::Kind::unknown_protocol,
                    fmt::format("the protocol '{}' is not supported", location.scheme()));
  }
  if (location.scheme() == "rtp") return std::make_unique<RtpStream>(location, context);
  return std::make_unique<UrlStream>(location, location.url, context);
}

std::unique_ptr<ByteStream> spool_to_file(AVIOContext* io, int64_t declared_bytes,
                                          int64_t max_bytes) {
  const auto check_size = [max_bytes](int64_t size_bytes) {
    if (size_bytes <= max_bytes) return;
    throw ReadError(
        ReadError::Kind::unsupported,
        fmt::format("it cannot be read in order, and is over the limit of {:g} GiB for a "
                    "temporary copy. Give it as a file, or move an MP4's index to its "
                    "start with: ffmpeg -i IN -c copy -movflags +faststart OUT",
                    static_cast<double>(max_bytes) / (1 << 30)));
  };
  check_size(declared_bytes);
  const char* folder = std::getenv("TMPDIR");
  std::string path =
      fmt::format("{}/hdrvideosrc-XXXXXX", folder != nullptr && *folder != 0 ? folder : "/tmp");
  const int descriptor = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) throw system_failure("cannot make a temporary copy of it");
  unlink(path.c_str());
  auto file = std::make_unique<DescriptorStream>(descriptor, nullptr);
  std::vector<uint8_t> block(kMaxDatagramBytes);
  for (int count = 0; (count = avio_read(io, block.data(), kMaxDatagramBytes)) > 0;) {
    check_size(file->size_bytes.value_or(0) + count);
    file->append(std::span(block).first(count));
  }
  return file;
}

}  // namespace hdrb
