#include "tool/monitor/feed.h"

#include <fmt/core.h>
#include <gst/video/video.h>
#include <malloc.h>

#include <algorithm>
#include <utility>

#include "base/secrets.h"
#include "base/text.h"
#include "common/faults.h"
#include "input/location.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

Delivery delivery_of(GstPad* sink_pad, const std::string& location) {
  if (is_pushed_feed(location)) return Delivery::steady;
  const QueryPtr latency(gst_query_new_latency());
  gboolean is_live = FALSE;
  if (gst_pad_peer_query(sink_pad, latency.get()))
    gst_query_parse_latency(latency.get(), &is_live, nullptr, nullptr);
  if (is_live != FALSE) return Delivery::segments;
  gint64 duration_ns = 0;
  const bool has_end =
      (gst_pad_peer_query_duration(sink_pad, GST_FORMAT_TIME, &duration_ns) && duration_ns > 0) ||
      g_file_test(location.c_str(), G_FILE_TEST_IS_REGULAR);
  return has_end ? Delivery::recording : Delivery::steady;
}

Arrival arrival_of(GstBuffer* frame, const GstCaps* caps, int64_t now_ns) {
  constexpr int64_t kGuessedPeriodNs = GST_SECOND / 25;
  Arrival arrival{now_ns, std::nullopt, kGuessedPeriodNs};
  if (GST_BUFFER_PTS_IS_VALID(frame)) arrival.timestamp_ns = GST_BUFFER_PTS(frame);
  GstVideoInfo info;
  if (GST_BUFFER_DURATION_IS_VALID(frame) && GST_BUFFER_DURATION(frame) >= GST_MSECOND) {
    arrival.period_ns = static_cast<int64_t>(GST_BUFFER_DURATION(frame));
  } else if (gst_video_info_from_caps(&info, caps) && info.fps_n > 0) {
    arrival.period_ns = std::max<int64_t>(GST_SECOND * info.fps_d / info.fps_n, GST_MSECOND);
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
    : settings_(std::move(settings)), channel_(channel) {
  make_element("hdrvideosrc");  // so that a missing plugin throws here, and not on the thread
  thread_ = std::thread([this] { keep_connected(); });
}

Feed::~Feed() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = connection_.is_over = true;
    changed_.notify_all();
  }
  thread_.join();
}

std::optional<std::string> Feed::fatal_error() const {
  const std::lock_guard lock(mutex_);
  return fatal_error_;
}

void Feed::keep_connected() {
  constexpr std::chrono::milliseconds kShortestPause{100};
  constexpr std::chrono::milliseconds kLongestPause{2000};
  constexpr int64_t kLastingConnectionNs = 60 * GST_SECOND;
  std::chrono::milliseconds pause{};
  std::unique_lock lock(mutex_);
  while (!changed_.wait_for(lock, pause, [this] { return is_stopping_ || fatal_error_; })) {
    const int64_t start_ns = channel_.now_ns();
    connection_ = {.last_frame_ns = start_ns};
    lock.unlock();
    connect();
    return_free_memory();
    lock.lock();
    if (connection_.last_frame_ns - start_ns > kLastingConnectionNs) warnings_.clear();
    pause = connection_.has_measured ? kShortestPause
                                     : std::clamp(2 * pause, kShortestPause, kLongestPause);
  }
}

void Feed::connect() {
  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(make_element("hdrvideosrc", {{"stream", std::to_string(settings_.stream)},
                                               {"n-threads", settings_.threads}}));
  chain.push_back(make_discarding_sink());
  g_object_set(chain.front().get(), "location", settings_.location.c_str(), nullptr);
  GstPad* pad = sink_pad_of(chain.back().get());
  accept_video_meta(pad);
  add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER, [this, pad](GstPadProbeInfo* info) {
    guarded(GST_PAD_PARENT(pad), [&] { take_frame(pad, GST_PAD_PROBE_INFO_BUFFER(info)); });
    return GST_PAD_PROBE_DROP;
  });
  const Pipeline pipeline;
  pipeline.add_chain(chain);
  gst_element_set_state(pipeline.get(), GST_STATE_PLAYING);
  watch(pipeline.bus());
}

void Feed::watch(GstBus* bus) {
  for (;;) {
    const int64_t checked_ns = channel_.now_ns();
    const MessagePtr message(gst_bus_timed_pop(bus, 100 * GST_MSECOND));
    const std::lock_guard lock(mutex_);
    if (message) take_message(message.get());
    check_for_stall(checked_ns);
    if (connection_.is_over) return;
  }
}

void Feed::take_message(GstMessage* message) {
  if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_EOS) {
    end_connection("the feed has ended");
  } else if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_WARNING) {
    warn_once(warning_text(warning_from_message(message)));
  } else if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) {
    const std::string cause = scrub_urls(error_text(message), settings_.location);
    // An unknown protocol would fail again at every attempt.
    if (has_error_code(message, GST_CORE_ERROR, GST_CORE_ERROR_MISSING_PLUGIN)) {
      fatal_error_ = cause;
      connection_.is_over = true;
    }
    end_connection(cause);
  }
}

void Feed::check_for_stall(int64_t checked_ns) {
  // Generous, because a new connection gives no frame until a key frame arrives.
  constexpr int64_t kLongestWaitNs = 30 * GST_SECOND;
  const int64_t now_ns = channel_.now_ns();
  if (connection_.has_measured && now_ns - checked_ns > clock_.longest_silence_ns()) {
    skip_ahead(fmt::format("the monitor was suspended or starved of CPU for {}",
                           duration_text(to_seconds(now_ns - checked_ns))));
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

void Feed::take_frame(GstPad* pad, GstBuffer* buffer) {
  const CapsPtr caps(gst_pad_get_current_caps(pad));
  std::unique_lock lock(mutex_);
  if (connection_.is_over || !caps) return;
  if (!connection_.delivery) {
    clock_.connect(connection_.delivery.emplace(delivery_of(pad, settings_.location)));
    // A file, or an HLS playlist that has ended, would otherwise be measured again and again.
    if (connection_.delivery == Delivery::recording && last_time_ns_) {
      end_connection("this is a recording, and not a live feed");
      return;
    }
  }
  const Arrival arrival = arrival_of(buffer, caps.get(), channel_.now_ns());
  connection_.last_frame_ns = arrival.now_ns;
  const std::optional<int64_t> time_ns = clock_.place(arrival);
  if (!time_ns) return;
  const std::chrono::nanoseconds early(*time_ns - arrival.now_ns - clock_.longest_lead_ns());
  if (early.count() > 0 && changed_.wait_for(lock, early, [this] { return connection_.is_over; }))
    return;

  const int64_t step_ns = *time_ns - std::exchange(last_time_ns_, time_ns).value_or(0);
  if (std::exchange(has_skipped_ahead_, false))
    channel_.note_skipped(std::max<int64_t>(step_ns / arrival.period_ns - 1, 0));
  BufferPtr frame(gst_buffer_copy(buffer));  // shares the picture
  GST_BUFFER_PTS(frame.get()) = *time_ns;
  GST_BUFFER_DTS(frame.get()) = GST_CLOCK_TIME_NONE;
  const int64_t longest_silence_ns = clock_.longest_silence_ns();
  lock.unlock();
  const std::optional<std::string> error =
      channel_.measure(std::move(frame), caps.get(), longest_silence_ns);
  lock.lock();

  if (error) {
    end_connection(*error);
    return;
  }
  connection_.has_measured = true;
  last_fault_.clear();
  if (const std::optional<int64_t> backlog_ns = clock_.backlog_ns()) {
    skip_ahead(fmt::format("frames are {} late, because this machine or the sender is too slow",
                           duration_text(to_seconds(*backlog_ns))));
  }
}

void Feed::end_connection(const std::string& cause) {
  if (std::exchange(connection_.is_over, true)) return;
  changed_.notify_all();
  if (std::exchange(last_fault_, cause) != cause)
    channel_.warn(fmt::format("{}; trying again", cause));
}

// The backlog is queued inside the source, so only a new connection discards it.
void Feed::skip_ahead(const std::string& cause) {
  if (std::exchange(connection_.is_over, true)) return;
  changed_.notify_all();
  has_skipped_ahead_ = true;
  channel_.warn(fmt::format("fell behind the feed: {}; skipping ahead", cause));
}

void Feed::warn_once(const std::string& text) {
  constexpr size_t kRemembered = 8;
  if (std::ranges::count(warnings_, text) > 0) return;
  if (warnings_.size() == kRemembered) warnings_.erase(warnings_.begin());
  warnings_.push_back(text);
  channel_.warn(scrub_urls(text, settings_.location));
}

}  // namespace hdrb
