// The segments of one rendition, in order. A live list reloads its playlist as it goes.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "input/playlists/fetcher.h"
#include "input/playlists/hls_parser.h"
#include "input/playlists/segment.h"

namespace hdrb {

// Its methods throw ReadError, PlaylistError or ReadInterrupted.
class SegmentList {
 public:
  explicit SegmentList(Fetcher& fetcher);
  SegmentList(const SegmentList&) = delete;
  SegmentList& operator=(const SegmentList&) = delete;
  virtual ~SegmentList() = default;

  // Waits for one. Nothing at the end.
  std::optional<Segment> next();
  // Nothing unless one is listed already.
  virtual std::optional<Segment> next_listed() = 0;
  // Goes to the segment that holds this time, if `random_access`.
  virtual void seek(int64_t /*time_ns*/) {}
  // Gives no more of the last segment's period.
  virtual void leave_period() {}

  bool live = false;           // it was, when it was opened
  bool random_access = false;  // all of it is on one clock
  std::optional<int64_t> duration_ns;

 protected:
  // A live list starts so many segments from its end (RFC 8216, 6.3.3).
  static constexpr int64_t kLiveStartSegments = 3;

  [[nodiscard]] virtual bool has_ended() const = 0;
  // How long after a load to look again, if that load had nothing new.
  [[nodiscard]] virtual int64_t reload_interval_ns() const = 0;
  // Waits until there may be more. A failure leaves the list as it was.
  virtual void wait_for_more() = 0;

  Fetcher& fetcher_;
  int64_t loaded_ns_;  // when the last load began, by monotonic_ns()
};

// A reload asks for `requested_address` again. References are relative to where that led.
std::unique_ptr<SegmentList> hls_segments(Fetcher& fetcher, HlsPlaylist playlist,
                                          const std::string& requested_address,
                                          const std::string& address, std::optional<int> transfer);
std::unique_ptr<SegmentList> dash_segments(Fetcher& fetcher, const std::string& requested_address,
                                           const Fetched& mpd, const ReadContext& context);

}  // namespace hdrb
