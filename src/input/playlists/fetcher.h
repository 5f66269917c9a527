// Fetches what a playlist names. A local playlist may open no network address, and a remote one no
// file. A fetch from the network that fails is tried again.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "input/bytes/byte_stream.h"
#include "input/playlists/segment.h"
#include "input/read_error.h"

namespace hdrb {

// Only this one address is affected. The cause does not name it.
struct FetchFailure : ReadError {
  using ReadError::ReadError;
};

struct Fetched {
  std::string bytes{};
  std::string address{};  // after redirection
  bool is_too_large = false;
  // No stated length vouches for it. Without keep-alive, FFmpeg cannot see an answer break off.
  bool may_be_cut_off = false;
};

// Its methods throw FetchFailure, PlaylistError or ReadInterrupted. One thread at a time uses it.
class Fetcher {
 public:
  Fetcher(Location playlist, const ReadContext& context);

  // `finish` sees each complete download, and may throw FetchFailure to have it tried again.
  Fetched fetch(const std::string& address, std::optional<ByteRange> range, size_t max_bytes,
                const std::function<void(Fetched&)>& finish = {});
  Fetched fetch_playlist(const std::string& address);
  // For a file that is too long to hold. After a failure it goes on from the same byte.
  std::unique_ptr<ByteStream> open(const std::string& address);

  // Until this reading of monotonic_ns().
  void wait_until(int64_t time_ns) const;
  [[nodiscard]] bool is_remote() const { return playlist_.kind == Location::Kind::url; }

  std::atomic<bool> cancelled = false;  // any thread may set it, to interrupt a fetch

 private:
  class Download;

  [[nodiscard]] bool is_file(const std::string& address) const;
  void throw_if_stopped() const;
  void with_retries(const std::function<void()>& attempt) const;

  Location playlist_;
  const ReadContext& context_;
  std::string cookies_;
};

}  // namespace hdrb
