#include "tool/pictures/frame_reader.h"

#include <gst/video/video.h>

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <utility>

#include "common/structures.h"
#include "tool/console.h"

namespace hdrb {
namespace {

// A log may come from another demuxer, which rounds times in its own way.
constexpr uint64_t kTimeToleranceNs = 2 * GST_MSECOND;

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

void FrameReader::Cost::add(double more_seconds, double more_units) {
  constexpr double kMemory = 0.75;
  seconds = kMemory * seconds + more_seconds;
  units = kMemory * units + more_units;
}

FrameReader::FrameReader(ObjectPtr<GstElement> source) {
  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(std::move(source));
  chain.push_back(make_element(
      "appsink", {{"sync", "false"}, {"max-buffers", "1"}, {"enable-last-sample", "false"}}));
  sink_ = chain.back().get();
  accept_video_meta(GST_PAD(sink_->sinkpads->data));
  pipeline_.add_chain(chain);
  gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);  // a failure comes on the bus
}

GstSample* FrameReader::frame_at(uint64_t time_ns) {
  if (!frame_ && !read_frame()) return nullptr;
  // Only once a URL is open does it show whether it is live, and would now give other frames.
  if (!can_seek()) return nullptr;
  if (frame_time_ns_ + kTimeToleranceNs < time_ns) {
    const double distance_s = to_seconds(time_ns - frame_time_ns_);
    const auto start = std::chrono::steady_clock::now();
    const bool has_sought = is_quicker_to_seek(distance_s) && seek(time_ns);
    if (!read_until(time_ns)) return nullptr;
    has_sought ? seeking_.add(seconds_since(start), 1.0)
               : reading_.add(seconds_since(start), distance_s);
  }
  return frame_time_ns_ <= time_ns + kTimeToleranceNs ? frame_.get() : nullptr;
}

// A seek decodes from the key frame before, and only trying tells how far apart those are.
bool FrameReader::is_quicker_to_seek(double distance_s) const {
  constexpr double kAlwaysReadS = 0.1;
  constexpr double kLongestTrialS = 2.0;
  if (distance_s <= kAlwaysReadS) return false;
  if (reading_.units < kAlwaysReadS) return distance_s > kLongestTrialS;
  return seeking_.units == 0.0 || seeking_.of(1.0) < reading_.of(distance_s);
}

bool FrameReader::can_seek() const {
  const QueryPtr query(gst_query_new_seeking(GST_FORMAT_TIME));
  gboolean seekable = FALSE;
  if (gst_element_query(sink_, query.get()))
    gst_query_parse_seeking(query.get(), nullptr, &seekable, nullptr, nullptr);
  return seekable != FALSE;
}

bool FrameReader::seek(uint64_t time_ns) {
  // A frame that spans the target may have its time clipped to it, and so pass for the next one.
  const uint64_t target_ns = time_ns - std::min(time_ns, 2 * kTimeToleranceNs);
  return gst_element_seek_simple(
             pipeline_.get(), GST_FORMAT_TIME,
             static_cast<GstSeekFlags>(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE),
             static_cast<gint64>(target_ns)) != FALSE;
}

bool FrameReader::read_until(uint64_t time_ns) {
  while (frame_time_ns_ + kTimeToleranceNs < time_ns) {
    if (!read_frame()) return false;
  }
  return true;
}

bool FrameReader::read_frame() {
  constexpr GstClockTime kPollNs = 50 * GST_MSECOND;
  constexpr double kStallS = 60.0;
  const auto start = std::chrono::steady_clock::now();
  while (caught_signal() == 0) {
    GstSample* sample = nullptr;
    g_signal_emit_by_name(sink_, "try-pull-sample", kPollNs, &sample);
    if (sample != nullptr) {
      frame_time_ns_ =
          frame_time(gst_sample_get_buffer(sample), *gst_sample_get_segment(sample)).stream_time_ns;
      // The sink writes to its own sample when caps come again, as they do after a seek.
      frame_.reset(gst_sample_copy(sample));
      gst_sample_unref(sample);
      if (frame_time_ns_ == kNoTime) throw std::runtime_error("a frame has no time");
      return true;
    }
    gboolean has_ended = FALSE;
    g_object_get(sink_, "eos", &has_ended, nullptr);
    if (const MessagePtr error{gst_bus_pop_filtered(pipeline_.bus(), GST_MESSAGE_ERROR)})
      throw std::runtime_error(error_text(error.get()));
    if (has_ended != FALSE) return false;
    if (seconds_since(start) > kStallS) throw std::runtime_error("the source has stalled");
  }
  return false;
}

std::string FrameReader::orientation() const {
  GstPad* pad = GST_PAD(sink_->sinkpads->data);
  for (guint i = 0;; ++i) {
    const std::unique_ptr<GstEvent, MiniObjectReleaser> event(
        gst_pad_get_sticky_event(pad, GST_EVENT_TAG, i));
    if (!event) return "";
    GstTagList* tags = nullptr;
    gst_event_parse_tag(event.get(), &tags);
    gchar* value = nullptr;
    if (gst_tag_list_get_string(tags, GST_TAG_IMAGE_ORIENTATION, &value)) return take_string(value);
  }
}

}  // namespace hdrb
