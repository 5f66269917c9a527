#include "tool/scan/scan.h"

#include <utility>

#include "base/number_text.h"
#include "tool/console.h"
#include "tool/scan/cut_short.h"
#include "tool/scan/damage_watch.h"

namespace hdrb {
namespace {

using Ending = MeasuringPipeline::Ending;

// A part runs from the first frame at or after its start to the first at or after its end.
struct Share {
  uint64_t start_ns = 0;
  uint64_t end_ns = kNoTime;
  uint64_t whole_ns = kNoTime;  // as the source declared it when it was opened
};

class Scan {
 public:
  Scan(const Source& source, const Options& options, Report& report, Preview* preview)
      : source_(source),
        options_(options),
        report_(report),
        preview_(preview),
        damage_(options.wants_debug_output) {}

  void run() {
    if (options_.part.count > 1) share_ = find_share();
    // Seeks can land late, or where pictures need earlier ones. Each try starts further back, and
    // the last from the top.
    for (uint64_t margin_ns = GST_SECOND; caught_signal() == 0;) {
      const bool seeks = margin_ns < share_.start_ns;
      if (pass(seeks ? std::optional(share_.start_ns - margin_ns) : std::nullopt)) return;
      if (must_redo_without_frame_threads()) {
        frame_threads_ = false;
      } else {
        margin_ns *= 4;
      }
    }
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    const bool cut = !source_.path.empty() && find_cut(source_.path) == Cut::certain;
    throw std::runtime_error(source_.name + ": " + (cut ? "the file is cut short: " : "") + cause);
  }

  std::unique_ptr<MeasuringPipeline> open() {
    return std::make_unique<MeasuringPipeline>(
        source_.uri, options_.make_meter(),
        MeasuringPipeline::Listener{
            [this](const MeasuredFrame& frame) { return take(frame); },
            [this](const Warning& warning) { held_warnings_.push_back(warning); },
            [this] { return tick(); }});
  }

  Share find_share() {
    const std::unique_ptr<MeasuringPipeline> pipeline = open();
    if (const std::optional<std::string> error = pipeline->preroll().error) fail(*error);
    const std::optional<uint64_t> duration_ns = pipeline->declared_duration_ns();
    if (caught_signal() != 0) return {};
    if (!duration_ns || !pipeline->can_seek())
      fail(
          "cannot seek in it exactly, which --part needs; scan it whole, or put it in a container "
          "such as MP4");
    const auto [index, count] = options_.part;
    return {gst_util_uint64_scale(*duration_ns, index - 1, count),
            index < count ? gst_util_uint64_scale(*duration_ns, index, count) : kNoTime,
            *duration_ns};
  }

  // A race seen in an earlier pass no longer counts once frame threads are off.
  [[nodiscard]] bool has_raced() const { return frame_threads_ && damage_.decoder_has_raced(); }

  // A pipe cannot be read twice, and gets the warning of damage.
  [[nodiscard]] bool must_redo_without_frame_threads() const {
    return has_raced() && (has_sought_ || !source_.path.empty());
  }

  // False if there was no sound lead-in; nothing has then been reported.
  bool pass(std::optional<uint64_t> seek_ns) {
    held_warnings_.clear();
    lead_in_.reset();
    sound_frames_ = 0;
    has_sought_ = seek_ns.has_value();
    const std::unique_ptr<MeasuringPipeline> pipeline = open();
    if (!frame_threads_) pipeline->decode_one_frame_at_a_time();
    if (seek_ns && (pipeline->preroll().error || !pipeline->seek(*seek_ns))) return false;
    running_ = pipeline.get();
    const Ending ending = pipeline->run();
    running_ = nullptr;
    if (caught_signal() != 0) return true;
    if (!begun_ && !lead_in_is_sound()) return false;
    if (!begun_ && (ending.error || !lead_in_))
      fail(ending.error.value_or("it has no frame that can be decoded"));
    if (!begun_) begin();
    release_warnings();
    judge(ending, *pipeline);
    return true;
  }

  // The first frame after a seek may have its time clipped, so it takes two.
  [[nodiscard]] bool lead_in_is_sound() const {
    return (!has_sought_ || sound_frames_ >= 2) && !must_redo_without_frame_threads();
  }

  bool take(const MeasuredFrame& frame) {
    const uint64_t time_ns = frame.reading.time.stream_time_ns;
    const bool timed = time_ns != kNoTime;
    const bool flagged = GST_BUFFER_FLAG_IS_SET(frame.buffer, GST_BUFFER_FLAG_CORRUPTED);
    // Complaints before the first frame are of a recording, or a seek, that starts in mid-stream,
    // unless the decoder has raced.
    const bool complained =
        damage_.take_complaint() && (begun_ || sound_frames_ >= 2 || has_raced());
    if (!begun_ && share_.start_ns > 0 && (!timed || time_ns < share_.start_ns)) {
      sound_frames_ = flagged || !timed ? 0 : sound_frames_ + 1;
      lead_in_ = LeadIn{time_ns, frame.reading.il};
      return true;
    }
    if (!begun_ && !lead_in_is_sound()) return false;
    if (!begun_) begin();
    if (timed && time_ns >= share_.end_ns) return false;

    release_warnings();
    if (flagged || complained) warn_of_damage(time_ns);
    Reading reading = frame.reading;
    reading.frame = report_.frames();
    const FrameResult step = report_.feed(std::move(reading), frame.conditions);
    if (preview_ != nullptr) preview_->push(frame, step.weight_s);
    frames_ = report_.frames();
    if (timed) position_ns_ = time_ns;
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
    report_.warn(
        {"The video is damaged" + (time_ns != kNoTime ? " near " + clock_text(time_ns) : "") +
         ", and perhaps later too. Frames there are missing or wrong, and so are their readings."});
  }

  // Says what the source itself would not.
  void judge(const Ending& ending, const MeasuringPipeline& pipeline) {
    constexpr uint64_t kSlackNs = GST_SECOND;
    if (!ending.reached_eos && !ending.error) return;  // a part that found its end
    if (ending.reached_eos && damage_.take_complaint()) warn_of_damage(position_ns_);
    const Cut cut = source_.path.empty() ? pipeline.cut_in_stream() : find_cut(source_.path);
    if (cut == Cut::certain) {
      report_.mark_incomplete("the source is cut short");
    } else if (ending.error) {
      report_.mark_incomplete(*ending.error);
    } else if (has_sought_ && pipeline.seeks_stop_at_duration() && position_ns_ > share_.whole_ns) {
      report_.mark_incomplete(
          "the source runs past its declared duration, where a part cannot follow; scan it whole, "
          "or remux it");
    } else {
      const uint64_t declared_ns = pipeline.declared_duration_ns().value_or(0);
      const uint64_t found_ns = pipeline.furthest_time_ns();
      if (found_ns + std::min(kSlackNs, declared_ns / 4) < declared_ns) {
        report_.warn({"The source ends at " + clock_text(found_ns) + " but declares " +
                      clock_text(declared_ns) +
                      ". It may be cut short, or its times may be wrong."});
      }
      if (cut == Cut::in_mid_packet)
        report_.warn({"The source ends in the middle of a packet. It may be cut short."});
    }
  }

  bool tick() {
    std::optional<double> done;
    if (running_ != nullptr && frames_ > 0) {
      const uint64_t end_ns =
          std::min(share_.end_ns, running_->declared_duration_ns().value_or(kNoTime));
      const uint64_t position_ns = position_ns_;
      if (end_ns != kNoTime && end_ns > share_.start_ns && position_ns > share_.start_ns)
        done = static_cast<double>(position_ns - share_.start_ns) /
               static_cast<double>(end_ns - share_.start_ns);
    }
    progress_.show(frames_, done);
    return caught_signal() == 0;
  }

  const Source& source_;
  const Options& options_;
  Report& report_;
  Preview* preview_;
  DamageWatch damage_;
  ProgressBar progress_;
  Share share_;
  const MeasuringPipeline* running_ = nullptr;
  std::atomic<uint64_t> frames_ = 0;
  std::atomic<uint64_t> position_ns_ = 0;

  std::vector<Warning> held_warnings_;  // until the pass is known to count
  std::optional<LeadIn> lead_in_;
  int sound_frames_ = 0;
  bool frame_threads_ = true;
  bool has_sought_ = false;
  bool begun_ = false;
  bool warned_of_damage_ = false;
};

}  // namespace

void scan(const Source& source, const Options& options, Report& report, Preview* preview) {
  Scan(source, options, report, preview).run();
}

}  // namespace hdrb
