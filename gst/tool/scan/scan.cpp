#include "tool/scan/scan.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include "base/number_text.h"
#include "tool/progress_bar.h"
#include "tool/scan/fallback_source.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

using Ending = MeasuringPipeline::Ending;

constexpr int kStallTimeoutS = 10;

// A part runs from the first frame at or after its start to the first at or after its end.
struct PartSpan {
  uint64_t start_ns = 0;
  uint64_t end_ns = kNoTime;
};

class Scan {
 public:
  Scan(const Source& source, const MeasuringOptions& options, Report& report, Preview* preview)
      : source_(source), options_(options), report_(report), preview_(preview) {}

  void run() {
    if (options_.part.count > 1) span_ = find_span();
    // A part must also decode the frame before its first (the lead-in), with which `report` checks
    // the join. At a variable frame rate that frame can be far back, so each try seeks further.
    for (uint64_t margin_ns = GST_SECOND; !is_interrupted(); margin_ns *= 4) {
      const bool seeks = margin_ns < span_.start_ns;
      if (measure(seeks ? std::optional(span_.start_ns - margin_ns) : std::nullopt)) return;
    }
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error(fmt::format("{}: {}", source_.name, cause));
  }

  std::unique_ptr<MeasuringPipeline> open() {
    ObjectPtr<GstElement> meter = options_.make_meter();
    ObjectPtr<GstElement> video =
        fallback_cause_ ? make_fallback_source(source_.uri, options_.stream)
                        : make_video_source(source_.uri, options_.stream, meter.get());
    last_frame_us_ = g_get_monotonic_time();
    return std::make_unique<MeasuringPipeline>(
        std::move(video), source_.uri, std::move(meter),
        MeasuringPipeline::Listener{
            [this](const MeasuredFrame& frame) { return take_frame(frame); },
            [this](const Warning& warning) { held_warnings_.push_back(warning); },
            [this] { return tick(); }});
  }

  PartSpan find_span() {
    constexpr const char* kCannotSeek =
        "--part cannot seek exactly in this source; scan it whole, or put it in a container such "
        "as MP4";
    if (source_.reads_once) fail(kCannotSeek);
    const std::unique_ptr<MeasuringPipeline> pipeline = open();
    const Ending ending = pipeline->preroll();
    if (is_interrupted()) return {};
    if (ending.error)
      fail(ending.calls_for_fallback
               ? fmt::format("{}, so --part cannot seek in it; scan it whole", *ending.error)
               : *ending.error);
    const std::optional<uint64_t> duration_ns = pipeline->duration_ns();
    if (!duration_ns || !pipeline->can_seek()) fail(kCannotSeek);
    const auto [index, count] = options_.part;
    return {gst_util_uint64_scale(*duration_ns, index - 1, count),
            index < count ? gst_util_uint64_scale(*duration_ns, index, count) : kNoTime};
  }

  // Returns false if it must be tried again, with an earlier seek or with the fallback source.
  // Nothing has then been reported.
  bool measure(std::optional<uint64_t> seek_ns) {
    held_warnings_.clear();
    lead_in_.reset();
    lead_in_frames_ = 0;
    lead_in_was_damaged_ = false;
    has_sought_ = seek_ns.has_value();
    const std::unique_ptr<MeasuringPipeline> pipeline = open();
    if (seek_ns && (pipeline->preroll().error || !pipeline->seek(*seek_ns))) return false;
    running_ = pipeline.get();
    Ending ending = pipeline->run();
    running_ = nullptr;
    if (is_interrupted()) return true;
    if (stalled_)
      ending.error = fmt::format("GStreamer gave no frame for {} seconds", kStallTimeoutS);
    if (!begun_ && !has_valid_lead_in()) return false;
    if (!begun_ && ending.calls_for_fallback && options_.part.count <= 1 && !source_.reads_once) {
      fallback_cause_ = ending.error;
      return false;
    }
    if (!begun_ && (ending.error || !lead_in_)) {
      const std::string cause = ending.error.value_or("it has no frame that can be decoded");
      fail(fallback_cause_
               ? fmt::format("{}; GStreamer cannot read it either: {}", *fallback_cause_, cause)
               : cause);
    }
    if (!begun_) begin();
    release_warnings();
    if (ending.reached_eos && pipeline->source_saw_damage() && !lead_in_was_damaged_)
      warn_of_damage(position_ns_);
    if (ending.error) report_.mark_incomplete(*ending.error);
    return true;
  }

  // The first frame after a seek may have its time clipped, so it cannot serve as the lead-in.
  [[nodiscard]] bool has_valid_lead_in() const { return !has_sought_ || lead_in_frames_ >= 2; }

  bool take_frame(const MeasuredFrame& frame) {
    const uint64_t time_ns = frame.reading.time.stream_time_ns;
    const bool timed = time_ns != kNoTime;
    const bool damaged = GST_BUFFER_FLAG_IS_SET(frame.buffer, GST_BUFFER_FLAG_CORRUPTED);
    if (!begun_ && span_.start_ns > 0 && (!timed || time_ns < span_.start_ns)) {
      lead_in_frames_ = damaged || !timed ? 0 : lead_in_frames_ + 1;
      lead_in_was_damaged_ = lead_in_was_damaged_ || damaged;
      lead_in_ = LeadIn{time_ns, frame.reading.il};
      return true;
    }
    if (!begun_ && !has_valid_lead_in()) return false;
    if (!begun_) begin();
    if (timed && time_ns >= span_.end_ns) return false;

    release_warnings();
    if (damaged) warn_of_damage(time_ns);
    Reading reading = frame.reading;
    reading.frame = report_.frames();
    const FrameResult result = report_.feed(std::move(reading), frame.conditions);
    if (preview_ != nullptr) preview_->push(frame, result.weight_s);
    frames_ = report_.frames();
    if (timed) position_ns_ = time_ns;
    last_frame_us_ = g_get_monotonic_time();
    return true;
  }

  void begin() {
    begun_ = true;
    if (lead_in_) report_.lead_in(*lead_in_);
  }

  void release_warnings() {
    for (const Warning& warning : std::exchange(held_warnings_, {})) report_.warn(warning);
  }

  void warn_of_damage(uint64_t time_ns) {
    if (std::exchange(warned_of_damage_, true)) return;
    report_.warn({fmt::format(
        "The video is damaged{}, and perhaps later too. Frames there are missing or wrong, and so "
        "are their readings.",
        time_ns != kNoTime ? fmt::format(" near {}", clock_text(time_ns)) : "")});
  }

  bool tick() {
    std::optional<double> done;
    if (running_ != nullptr && frames_ > 0) {
      const uint64_t end_ns = std::min(span_.end_ns, running_->duration_ns().value_or(kNoTime));
      const uint64_t position_ns = position_ns_;
      if (end_ns != kNoTime && end_ns > span_.start_ns && position_ns > span_.start_ns)
        done = static_cast<double>(position_ns - span_.start_ns) /
               static_cast<double>(end_ns - span_.start_ns);
    }
    progress_.show(frames_, done);
    stalled_ = fallback_cause_ &&
               g_get_monotonic_time() - last_frame_us_ > int64_t{kStallTimeoutS} * G_USEC_PER_SEC;
    return !is_interrupted() && !stalled_;
  }

  const Source& source_;
  const MeasuringOptions& options_;
  Report& report_;
  Preview* preview_;
  ProgressBar progress_;
  PartSpan span_;
  std::optional<std::string> fallback_cause_;  // why hdrvideosrc could not read it
  bool stalled_ = false;
  const MeasuringPipeline* running_ = nullptr;
  std::atomic<uint64_t> frames_ = 0;
  std::atomic<uint64_t> position_ns_ = 0;
  std::atomic<int64_t> last_frame_us_ = 0;

  std::vector<Warning> held_warnings_;  // until this try is known not to be repeated
  std::optional<LeadIn> lead_in_;
  int lead_in_frames_ = 0;  // valid ones, in a row
  bool lead_in_was_damaged_ = false;
  bool has_sought_ = false;
  bool begun_ = false;
  bool warned_of_damage_ = false;
};

}  // namespace

void scan(const Source& source, const MeasuringOptions& options, Report& report, Preview* preview) {
  Scan(source, options, report, preview).run();
}

}  // namespace hdrb
