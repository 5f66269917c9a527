#include "tool/monitor/feed.h"

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <utility>

#include "base/secrets.h"
#include "base/text.h"
#include "engine/scan/reader_frames.h"
#include "input/location.h"
#include "input/read_error.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

Delivery delivery_of(const FrameSource::Traits& traits, const std::string& location) {
  if (is_pushed_feed(location)) return Delivery::steady;
  if (traits.is_live) return Delivery::segments;
  std::error_code ignored;
  const bool has_end = traits.duration_ns || std::filesystem::is_regular_file(location, ignored);
  return has_end ? Delivery::recording : Delivery::steady;
}

Arrival arrival_of(const VideoFrame& frame, int64_t now_ns) {
  constexpr int64_t kGuessedPeriodNs = kSecondNs / 25;
  const FrameTime& time = frame.time;
  Arrival arrival{now_ns, std::nullopt, kGuessedPeriodNs};
  if (time.timestamp_ns != kNoTime) arrival.timestamp_ns = time.timestamp_ns;
  if (is_usable_step(0, time.duration_ns)) {
    arrival.period_ns = static_cast<int64_t>(time.duration_ns);
  } else if (frame.format.rate_hz > 0.0) {
    arrival.period_ns =
        std::max(static_cast<int64_t>(to_ns(1.0 / frame.format.rate_hz)), kMillisecondNs);
  }
  return arrival;
}

// Each connection's threads leave free memory in other arenas, which glibc would keep.
void return_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

bool is_connectionless(const std::string& location) {
  const std::string url = lower_case(location);
  return url.starts_with("udp:") || url.starts_with("rtp:");
}

}  // namespace

Feed::Feed(FeedSettings settings, Channel& channel)
    : settings_(std::move(settings)), channel_(channel), thread_([this] { keep_connected(); }) {}

Feed::~Feed() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
    stopped_.notify_all();
  }
  thread_.join();
}

std::optional<std::string> Feed::fatal_error() const {
  const std::lock_guard lock(mutex_);
  return fatal_error_;
}

bool Feed::pause_for(int64_t pause_ns) {
  std::unique_lock lock(mutex_);
  if (pause_ns > 0)
    stopped_.wait_for(lock, std::chrono::nanoseconds(pause_ns), [this] { return is_stopping_; });
  return !is_stopping_;
}

void Feed::keep_connected() {
  constexpr int64_t kShortestPauseNs = kSecondNs / 10;
  constexpr int64_t kLongestPauseNs = 2 * kSecondNs;
  constexpr int64_t kLastingConnectionNs = 60 * kSecondNs;
  for (int64_t pause_ns = 0; pause_for(pause_ns);) {
    const int64_t start_ns = channel_.now_ns();
    connection_ = {.last_frame_ns = start_ns, .checked_ns = start_ns};
    try {
      connect();
    } catch (const ReadError& error) {
      const std::string cause = fmt::format("{}: {}", display_name(settings_.location),
                                            scrub_urls(error.what(), settings_.location));
      // An unknown protocol would fail again at every attempt.
      if (error.kind == ReadError::Kind::unknown_protocol) {
        const std::lock_guard lock(mutex_);
        fatal_error_ = cause;
        return;
      }
      end_connection(cause);
    } catch (const std::exception& error) {
      end_connection(scrub_urls(error.what(), settings_.location));
    }
    return_free_memory();
    if (connection_.last_frame_ns - start_ns > kLastingConnectionNs) warnings_.clear();
    pause_ns = connection_.has_measured
                   ? kShortestPauseNs
                   : std::clamp(2 * pause_ns, kShortestPauseNs, kLongestPauseNs);
  }
}

void Feed::connect() {
  ReaderFrames source(settings_.location, settings_.meter,
                      {.stream = settings_.stream, .is_on_air = true});
  while (!connection_.is_over && pause_for(0)) {
    const FrameSource::Step step = source.next();
    for (const Warning& warning : step.warnings) warn_once(warning);
    if (step.frame) connection_.last_frame_ns = channel_.now_ns();
    check_for_stall();
    if (step.has_ended) end_connection("the feed has ended");
    if (step.frame && !connection_.is_over) take_frame(*step.frame, source.traits());
  }
}

void Feed::check_for_stall() {
  // Generous, because a new connection gives no frame until a key frame arrives.
  constexpr int64_t kLongestWaitNs = 30 * kSecondNs;
  const int64_t now_ns = channel_.now_ns();
  const int64_t away_ns = now_ns - std::exchange(connection_.checked_ns, now_ns);
  if (connection_.has_measured && away_ns > clock_.longest_silence_ns()) {
    skip_ahead(fmt::format("the monitor was suspended or starved of CPU for {}",
                           duration_text(to_seconds(away_ns))));
  }
  // Reconnecting resets the decoder for the next stream, and recovers an HLS playlist whose
  // sequence numbers have restarted. For UDP, RTP and HLS it does no harm, so it is done early. For
  // SRT or TCP it would drop a sender that is still connected, so those wait longer.
  const bool reconnects_early = connection_.delivery == Delivery::segments ||
                                (connection_.has_measured && is_connectionless(settings_.location));
  if (now_ns - connection_.last_frame_ns >
      (reconnects_early ? clock_.longest_silence_ns() : kLongestWaitNs))
    end_connection("no video is arriving");
}

void Feed::take_frame(const VideoFrame& frame, const FrameSource::Traits& traits) {
  if (!connection_.delivery) {
    clock_.connect(connection_.delivery.emplace(delivery_of(traits, settings_.location)));
    // A file, or an HLS playlist that has ended, would otherwise be measured again and again.
    if (connection_.delivery == Delivery::recording && last_time_ns_)
      return end_connection("this is a recording, and not a live feed");
  }
  const Arrival arrival = arrival_of(frame, connection_.last_frame_ns);
  const std::optional<int64_t> time_ns = clock_.place(arrival);
  if (!time_ns) return;
  if (!pause_for(*time_ns - arrival.now_ns - clock_.longest_lead_ns())) return;
  connection_.checked_ns = channel_.now_ns();

  const int64_t step_ns = *time_ns - std::exchange(last_time_ns_, time_ns).value_or(0);
  if (std::exchange(has_skipped_ahead_, false))
    channel_.note_skipped(std::max<int64_t>(step_ns / arrival.period_ns - 1, 0));
  channel_.measure(frame, *time_ns, clock_);
  connection_.has_measured = true;
  last_fault_.clear();
  if (const std::optional<int64_t> backlog_ns = clock_.backlog_ns()) {
    skip_ahead(fmt::format("frames are {} late, because this machine or the sender is too slow",
                           duration_text(to_seconds(*backlog_ns))));
  }
}

void Feed::end_connection(const std::string& cause) {
  if (std::exchange(connection_.is_over, true)) return;
  if (std::exchange(last_fault_, cause) != cause)
    channel_.warn({fmt::format("{}; trying again", cause)});
}

// The backlog is queued inside the source, so only a new connection discards it.
void Feed::skip_ahead(const std::string& cause) {
  if (std::exchange(connection_.is_over, true)) return;
  has_skipped_ahead_ = true;
  channel_.warn({fmt::format("fell behind the feed: {}; skipping ahead", cause)});
}

void Feed::warn_once(const Warning& warning) {
  constexpr size_t kRemembered = 8;
  if (std::ranges::count(warnings_, warning) > 0) return;
  if (warnings_.size() == kRemembered) warnings_.erase(warnings_.begin());
  warnings_.push_back(warning);
  channel_.warn({scrub_urls(warning.message, settings_.location), warning.properties});
}

}  // namespace hdrb
