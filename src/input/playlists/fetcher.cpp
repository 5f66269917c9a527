#include "input/playlists/fetcher.h"

extern "C" {
#include <libavutil/opt.h>
}

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <system_error>
#include <thread>
#include <utility>

#include "input/bytes/protocol_options.h"
#include "input/ffmpeg_log.h"
#include "input/playlists/address.h"
#include "input/playlists/playlist_error.h"
#include "input/time/monotonic.h"
#include "input/trace.h"

namespace hdrb {
namespace {

// A file with exactly that name wins, as it does for the playlist itself.
std::unique_ptr<ByteStream> open_listed_file(const std::string& address,
                                             const ReadContext& context) {
  std::error_code error;
  const bool is_literal = address.starts_with('/') && std::filesystem::exists(address, error);
  const std::string path = is_literal ? address : decoded_path(address);
  if (!std::filesystem::is_regular_file(path, error))
    throw FetchFailure(ReadError::Kind::not_found, error ? error.message() : "it is not a file");
  try {
    return open_bytes({.kind = Location::Kind::file, .path = path}, context);
  } catch (const ReadError& failure) {
    throw FetchFailure(failure.kind, failure.what());
  }
}

Fetched read_whole(ByteStream& stream, std::optional<ByteRange> range, size_t max_bytes) {
  constexpr int64_t kBlockBytes = 1 << 18;
  const auto limit = static_cast<int64_t>(max_bytes);
  const int64_t declared = range ? range->length : stream.size_bytes.value_or(0);
  if (declared > limit) return {.is_too_large = true};
  const int64_t most = range ? range->length : limit + 1;
  std::string bytes;
  int64_t size = 0;
  while (size < most) {
    if (size == std::ssize(bytes))
      bytes.resize(std::min(most, size == 0 && declared > 0 ? declared + 1 : size + kBlockBytes));
    const int count = stream.read(
        (range ? range->offset : 0) + size,
        std::span(reinterpret_cast<uint8_t*>(bytes.data()), bytes.size()).subspan(size));
    if (count == AVERROR_EOF && !range) break;
    if (count < 0) {
      throw FetchFailure(ReadError::Kind::unreadable, count == AVERROR_EOF
                                                          ? "it ends before its byte range does"
                                                          : av_error_text(count));
    }
    size += count;
  }
  bytes.resize(size);
  return size > limit ? Fetched{.is_too_large = true} : Fetched{std::move(bytes)};
}

}  // namespace

class Fetcher::Download : public ByteStream {
 public:
  // One that `resumes` tries each read again.
  Download(Fetcher& fetcher, std::string url, std::optional<ByteRange> range, bool resumes)
      : address(std::move(url)), fetcher_(fetcher), resumes_(resumes) {
    if (range) end_ = range->offset + range->length;
    connect(range ? range->offset : 0);
    seekable = (io_->seekable & AVIO_SEEKABLE_NORMAL) != 0;
    if (const int64_t size = avio_size(io_.get()); size > 0) size_bytes = size;
  }

  int read(int64_t offset, std::span<uint8_t> into) override {
    if (!resumes_) return read_once(offset, into);
    if (size_bytes && offset >= *size_bytes) return AVERROR_EOF;
    int count = 0;
    fetcher_.with_retries([&] { count = read_once(offset, into); });
    return count;
  }

  std::string address;

 private:
  int open_at(int64_t offset, std::optional<int64_t> end) {
    AvOptions options;
    set_protocol_options(fetcher_.playlist_, options);
    if (!fetcher_.cookies_.empty()) options.set("cookies", fetcher_.cookies_);
    options.set("offset", offset);
    options.set("end_offset", end.value_or(0));
    const AVIOInterruptCB interrupt{[](void* self) {
                                      const auto& fetcher = *static_cast<Fetcher*>(self);
                                      return fetcher.cancelled || fetcher.context_.interrupted ? 1
                                                                                               : 0;
                                    },
                                    &fetcher_};
    AVIOContext* io = nullptr;
    const int result = avio_open2(&io, address.c_str(), AVIO_FLAG_READ, &interrupt, options.get());
    io_.reset(io);
    fetcher_.throw_if_stopped();
    offset_ = offset;
    return result;
  }

  void connect(int64_t offset) {
    const ThreadErrors errors;
    int result = open_at(address.starts_with("http") ? offset : 0, end_);
    // This is how FFmpeg 5, and FFmpeg 9, say that the server has ignored the range.
    if ((result == -1 || result == AVERROR(EIO)) && offset > 0) result = open_at(0, std::nullopt);
    if (result >= 0 && offset_ < offset)
      result = static_cast<int>(std::min<int64_t>(avio_skip(io_.get(), offset), 0));
    if (result < 0) {
      io_.reset();
      throw FetchFailure(result == AVERROR_HTTP_NOT_FOUND ? ReadError::Kind::not_found
                                                          : ReadError::Kind::unreadable,
                         errors.explain(result));
    }
    offset_ = offset;
    take_option("location", address);
    take_option("cookies", fetcher_.cookies_);
  }

  void take_option(const char* name, std::string& into) const {
    uint8_t* value = nullptr;
    if (av_opt_get(io_.get(), name, AV_OPT_SEARCH_CHILDREN, &value) < 0) return;
    const AvPtr<uint8_t, av_freep> owned(value);
    if (value != nullptr && *value != 0) into = reinterpret_cast<const char*>(value);
  }

  int read_once(int64_t offset, std::span<uint8_t> into) {
    if (!io_ || offset != offset_) connect(offset);
    const ThreadErrors errors;
    const int count = avio_read(io_.get(), into.data(), static_cast<int>(into.size()));
    fetcher_.throw_if_stopped();
    const int code = io_->error < 0 && io_->error != AVERROR_EOF ? io_->error : count;
    if (code == 0 || code == AVERROR_EOF) return AVERROR_EOF;
    if (code < 0) {
      io_.reset();
      throw FetchFailure(ReadError::Kind::unreadable,
                         fmt::format("the download is truncated: {}", av_error_text(code)));
    }
    offset_ += count;
    return count;
  }

  Fetcher& fetcher_;
  bool resumes_;
  std::optional<int64_t> end_;
  int64_t offset_ = 0;
  AvPtr<AVIOContext, avio_closep> io_;
};

Fetcher::Fetcher(Location playlist, const ReadContext& context)
    : playlist_(std::move(playlist)), context_(context) {}

bool Fetcher::is_file(const std::string& address) const {
  const std::string scheme = address_scheme(address);
  if (scheme == "data") return false;
  const bool is_local = scheme.empty() || scheme == "file";
  if (!is_remote() && !is_local)
    throw PlaylistError("a local playlist may not open a network address");
  if (is_remote() && is_local)
    throw PlaylistError("a remote playlist may name only network addresses");
  if (is_remote() && scheme != "http" && scheme != "https" && scheme != playlist_.scheme())
    throw PlaylistError(fmt::format("a playlist may not name the protocol '{}'", scheme));
  return is_local;
}

void Fetcher::throw_if_stopped() const {
  context_.throw_if_interrupted();
  if (cancelled) throw ReadInterrupted();
}

void Fetcher::wait_until(int64_t time_ns) const {
  constexpr int64_t kPollNs = 20 * kMillisecondNs;
  for (int64_t left_ns = 0; throw_if_stopped(), (left_ns = time_ns - monotonic_ns()) > 0;)
    std::this_thread::sleep_for(std::chrono::nanoseconds(std::min(left_ns, kPollNs)));
}

void Fetcher::with_retries(const std::function<void()>& attempt) const {
  constexpr int64_t kLongestPauseNs = kSecondNs;
  constexpr int64_t kLatestRetryNs = 30 * kSecondNs;
  const int64_t start_ns = monotonic_ns();
  for (int64_t pause_ns = kLongestPauseNs / 4;; pause_ns *= 2) {
    try {
      attempt();
      return;
    } catch (const FetchFailure& failure) {
      if (!is_remote() || pause_ns > kLongestPauseNs || monotonic_ns() - start_ns > kLatestRetryNs)
        throw;
      trace_reading("a fetch has failed, and is tried again: {}", failure.what());
    }
    wait_until(monotonic_ns() + pause_ns);
  }
}

Fetched Fetcher::fetch(const std::string& address, std::optional<ByteRange> range, size_t max_bytes,
                       const std::function<void(Fetched&)>& finish) {
  Fetched fetched;
  with_retries([&] {
    if (is_file(address)) {
      fetched = read_whole(*open_listed_file(address, context_), range, max_bytes);
      fetched.address = address.starts_with('/') ? address : decoded_path(address);
    } else {
      Download download(*this, address, range, false);
      fetched = read_whole(download, range, max_bytes);
      fetched.address = download.address;
      fetched.may_be_cut_off = !range && download.size_bytes != std::ssize(fetched.bytes);
    }
    if (finish && !fetched.is_too_large) finish(fetched);
  });
  return fetched;
}

Fetched Fetcher::fetch_playlist(const std::string& address) {
  Fetched fetched = fetch(address, std::nullopt, kMaxPlaylistBytes);
  if (fetched.is_too_large) throw playlist_too_large();
  return fetched;
}

std::unique_ptr<ByteStream> Fetcher::open(const std::string& address) {
  if (is_file(address)) return open_listed_file(address, context_);
  std::unique_ptr<ByteStream> stream;
  with_retries([&] { stream = std::make_unique<Download>(*this, address, std::nullopt, true); });
  return stream;
}

}  // namespace hdrb
