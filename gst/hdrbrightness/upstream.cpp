#include "hdrbrightness/upstream.h"

#include "base/secrets.h"
#include "common/handles.h"
#include "engine/meter_host.h"

namespace hdrb {

std::optional<bool> Upstream::ask_if_live() {
  const QueryPtr query(gst_query_new_latency());
  if (!gst_pad_peer_query(element_->sinkpad, query.get())) return is_live_;
  gboolean live = FALSE;
  gst_query_parse_latency(query.get(), &live, nullptr, nullptr);
  return is_live_ = live != FALSE;
}

std::optional<bool> Upstream::is_live_at_frame() {
  constexpr int kFramesBetweenQueries = 250;
  if (is_live_ && frames_until_asking_-- > 0) return is_live_;
  frames_until_asking_ = kFramesBetweenQueries;
  return ask_if_live();
}

std::string Upstream::uri() const {
  const QueryPtr query(gst_query_new_uri());
  gchar* text = nullptr;
  if (gst_pad_peer_query(element_->sinkpad, query.get())) gst_query_parse_uri(query.get(), &text);
  return without_secrets(take_string(text));
}

uint64_t Upstream::utc_ns(GstClockTime running_time_ns) const {
  const GstClockTime now_ns = gst_element_get_current_running_time(GST_ELEMENT(element_));
  const bool is_timed = GST_CLOCK_TIME_IS_VALID(now_ns) && GST_CLOCK_TIME_IS_VALID(running_time_ns);
  return utc_ns_before_now(is_timed ? GST_CLOCK_DIFF(running_time_ns, now_ns) : 0);
}

}  // namespace hdrb
