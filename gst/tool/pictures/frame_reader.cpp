#include "tool/pictures/frame_reader.h"

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <utility>

#include "common/meta.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

// A log may come from another demuxer, which rounds times in its own way.
constexpr uint64_t kTimeToleranceNs = 2 * GST_MSECOND;

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

void FrameReader::Cost::add(double more_seconds, double more_units) {
  constexpr double kDecay = 0.75;
  seconds = kDecay * seconds + more_seconds;
  units = kDecay * units + more_units;
}

FrameReader::FrameReader(ObjectPtr<GstElement> source) {
  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(std::move(source));
  chain.push_back(make_element(
      "appsink", {{"sync", "false"}, {"max-buffers", "1"}, {"enable-last-sample", "false"}}));
  sink_ = chain.back().get();
  accept_video_meta(sink_pad_of(sink_));
  pipeline_.add_chain(chain);
  gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);  // a failure comes on the bus
}

GstSample* FrameReader::frame_at(uint64_t time_ns) {
  if (!frame_ && !read_frame()) return nullptr;
  // A URL may be live, and would then give other frames than were measured. That shows only once it
  // is open.
  if (!is_seekable(sink_)) return nullptr;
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

// A seek decodes from the previous key frame. The distance between key frames is unknown, so this
// compares how long seeking and reading on have taken so far.
bool FrameReader::is_quicker_to_seek(double distance_s) const {
  constexpr double kAlwaysReadS = 0.1;
  constexpr double kLongestTrialS = 2.0;
  if (distance_s <= kAlwaysReadS) return false;
  if (reading_.units < kAlwaysReadS) return distance_s > kLongestTrialS;
  return seeking_.units == 0.0 || seeking_.of(1.0) < reading_.of(distance_s);
}

bool FrameReader::seek(uint64_t time_ns) {
  // The frame that spans the target gets the target as its time. Aim a little early, or the frame
  // before the wanted one could be mistaken for it.
  return seek_accurately(pipeline_.get(), time_ns - std::min(time_ns, 2 * kTimeToleranceNs));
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
  while (!is_interrupted()) {
    GstSample* sample = nullptr;
    g_signal_emit_by_name(sink_, "try-pull-sample", kPollNs, &sample);
    if (sample != nullptr) {
      frame_time_ns_ =
          frame_time(gst_sample_get_buffer(sample), *gst_sample_get_segment(sample)).stream_time_ns;
      // The sink writes to its own sample when caps come again, as they do after a seek.
      frame_.reset(gst_sample_copy(sample));
      gst_sample_unref(sample);
      if (frame_time_ns_ == kNoTime) throw std::runtime_error("a frame has no timestamp");
      return true;
    }
    gboolean has_ended = FALSE;
    g_object_get(sink_, "eos", &has_ended, nullptr);
    if (const std::optional<std::string> error = pipeline_.pop_error())
      throw std::runtime_error(*error);
    if (has_ended != FALSE) return false;
    if (seconds_since(start) > kStallS) throw std::runtime_error("the source has stalled");
  }
  return false;
}

std::string FrameReader::orientation() const { return orientation_at(sink_pad_of(sink_)); }

}  // namespace hdrb
