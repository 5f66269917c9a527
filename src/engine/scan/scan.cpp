#include "engine/scan/scan.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "base/loss_words.h"
#include "base/number_text.h"
#include "base/secrets.h"
#include "engine/meter.h"
#include "engine/scan/reader_frames.h"
#include "engine/setting_text.h"
#include "input/read_error.h"
#include "input/reader.h"
#include "input/time/monotonic.h"

namespace hdrb {
namespace {

// A part runs from the first frame at or after its start to the first at or after its end.
struct PartSpan {
  uint64_t start_ns = 0;
  uint64_t end_ns = kNoTime;
};

// Why a source stopped before its end.
struct SourceFailure {
  std::string cause;        // with no secrets in it
  bool calls_for_fallback;  // FFmpeg lacks something that another source may have
};

bool is_lacking_in_ffmpeg(const std::exception& error) {
  using enum ReadError::Kind;
  const auto* unread = dynamic_cast<const ReadError*>(&error);
  return unread != nullptr && (unread->kind == unknown_protocol || unread->kind == no_decoder ||
                               unread->kind == unknown_type);
}

class Scan final : private MeterHost {
 public:
  Scan(const ScanRequest& request, Report& report)
      : request_(request), header_(request.header()), report_(report) {}

  void run() {
    const auto failure = failure_of([&] {
      reads_once_ = find_location(request_.location).kind == Location::Kind::pipe ||
                    is_pushed_feed(request_.location);
    });
    if (failure) fail(failure->cause);
    start_meter();
    if (request_.part.count > 1) span_ = find_span();
    // A part must also decode the frame before its first (the lead-in), with which `report` checks
    // the join. At a variable frame rate that frame can be far back, so each try seeks further.
    // Some metrics need seconds of lead-in.
    for (uint64_t margin_ns = to_ns(1.0 + lead_in_s(request_.settings)); !is_stopping();
         margin_ns *= 4) {
      const bool seeks = margin_ns < span_.start_ns;
      if (measure(seeks ? std::optional(span_.start_ns - margin_ns) : std::nullopt)) break;
    }
    if (is_interrupted_) report_.mark_incomplete("it was interrupted");
    if (!has_started_) return;
    const ProgrammeEnding ending = meter_.finish(report_.findings().incomplete);
    report_.add_events(ending.events);
    report_.set_summary(ending.summary);
  }

 private:
  // What belongs to one run through the source, which may have to be repeated.
  struct Attempt {
    bool has_sought = false;
    std::vector<Warning> warnings{};  // held until it is known not to be repeated
    std::optional<LeadIn> lead_in{};
    bool lead_in_is_sound = false;
    bool lead_in_was_damaged = false;
    bool source_saw_damage = false;  // damage that loses whole frames leaves none to flag
    bool has_ended = false;

    [[nodiscard]] bool lacks_lead_in() const { return has_sought && !lead_in_is_sound; }
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error(fmt::format("{}: {}", header_.source, cause));
  }

  template <class Action>
  std::optional<SourceFailure> failure_of(Action action) const {
    try {
      action();
      return std::nullopt;
    } catch (const std::exception& error) {
      return SourceFailure{scrub_urls(error.what(), request_.location),
                           is_lacking_in_ffmpeg(error)};
    }
  }

  [[nodiscard]] std::string log_fault(const std::string& cause) const {
    const std::string& path = request_.settings.location;
    return fmt::format("{}: cannot write: {}", path == "-" ? "standard output" : path, cause);
  }

  void start_meter() {
    MeterSettings settings = request_.settings;
    settings.log_overflow = LogOverflow::wait;
    while (!has_started_ && !is_stopping()) {
      try {
        meter_.start(settings);
        has_started_ = true;
      } catch (const std::system_error& error) {
        const bool awaits_reader = error.code() == std::errc::no_such_device_or_address &&
                                   std::filesystem::is_fifo(settings.location);
        if (!awaits_reader) throw std::runtime_error(log_fault(error.code().message()));
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
      }
    }
  }

  PartSpan find_span() {
    constexpr const char* kCannotSeek =
        "--part cannot seek exactly in this source; scan it whole, or put it in a container such "
        "as MP4";
    if (reads_once_) fail(kCannotSeek);
    ReaderFrames source(request_.location, request_.settings, {request_.stream});
    const auto failure = failure_of([&] {
      for (FrameSource::Step step; !step.frame && !step.has_ended && !is_stopping();)
        step = source.next();
    });
    if (is_interrupted_) return {};
    if (failure) {
      fail(failure->calls_for_fallback
               ? fmt::format("{}, so --part cannot seek in it; scan it whole", failure->cause)
               : failure->cause);
    }
    const FrameSource::Traits traits = source.traits();
    if (!traits.duration_ns || !traits.can_seek) fail(kCannotSeek);
    const Part& part = request_.part;
    const auto end_of = [&](int index) {
      const auto whole_ns = static_cast<int64_t>(traits.duration_ns.value_or(0));
      return static_cast<uint64_t>(av_rescale_rnd(whole_ns, index, part.count, AV_ROUND_DOWN));
    };
    return {end_of(part.index - 1), part.index < part.count ? end_of(part.index) : kNoTime};
  }

  // Returns false if it must be tried again, with an earlier seek or with the fallback source.
  // Nothing has then been reported.
  bool measure(std::optional<uint64_t> seek_ns) {
    meter_.restart(Restart::seek);
    attempt_ = {.has_sought = seek_ns.has_value()};
    const std::unique_ptr<FrameSource> source =
        fallback_cause_
            ? request_.open_fallback()
            : std::make_unique<ReaderFrames>(request_.location, request_.settings,
                                             ReaderFrames::Options{request_.stream, seek_ns});
    const std::optional<SourceFailure> failure = read(*source);
    if (is_interrupted_) return true;
    if (!has_begun_ && attempt_.lacks_lead_in()) return false;
    if (!has_begun_ && failure && failure->calls_for_fallback && request_.open_fallback &&
        request_.part.count <= 1 && !reads_once_) {
      fallback_cause_ = failure->cause;
      return false;
    }
    if (!has_begun_ && (failure || !attempt_.lead_in)) {
      const std::string cause = failure ? failure->cause : "it has no frame that can be decoded";
      fail(fallback_cause_
               ? fmt::format("{}; GStreamer cannot read it either: {}", *fallback_cause_, cause)
               : cause);
    }
    begin();
    if (attempt_.has_ended && attempt_.source_saw_damage && !attempt_.lead_in_was_damaged)
      warn_of_damage(position_ns_);
    if (failure) report_.mark_incomplete(failure->cause);
    return true;
  }

  std::optional<SourceFailure> read(FrameSource& source) {
    while (!attempt_.has_ended && !is_stopping()) {
      FrameSource::Step step;
      if (auto failure = failure_of([&] { step = source.next(); })) return failure;
      attempt_.has_ended = step.has_ended;
      for (Warning& warning : step.warnings) {
        warning.message = scrub_urls(warning.message, request_.location);
        attempt_.source_saw_damage |= warning.message == kDamageWarning;
        if (warning.message != kDamageWarning) attempt_.warnings.push_back(warning);
      }
      if (!step.frame) continue;
      traits_ = source.traits();
      try {
        if (!take_frame(step, *step.frame)) break;
      } catch (const std::invalid_argument& error) {
        return SourceFailure{error.what(), false};
      }
    }
    return std::nullopt;
  }

  // Returns false if no more are wanted.
  bool take_frame(const FrameSource::Step& step, VideoFrame& frame) {
    const uint64_t time_ns = frame.time.stream_time_ns;
    const bool is_timed = time_ns != kNoTime;
    if (!has_begun_ && span_.start_ns > 0 && (!is_timed || time_ns < span_.start_ns)) {
      attempt_.lead_in = LeadIn{time_ns, meter_.look_at(frame)};
      attempt_.lead_in_is_sound = is_timed && !frame.time.corrupt;
      attempt_.lead_in_was_damaged |= frame.time.corrupt;
      return true;
    }
    if (!has_begun_ && attempt_.lacks_lead_in()) return false;
    if (is_timed && time_ns >= span_.end_ns) {
      begin();
      return false;
    }

    if (traits_.is_live) frame.time.utc_ns = live_utc_ns(time_ns);
    pass_on_warnings();
    if (frame.time.corrupt) warn_of_damage(time_ns);
    if (attempt_.lead_in) begin();
    const FrameResult result = meter_.feed(frame);
    has_begun_ = true;  // only now, since a first frame that cannot be measured leaves no result
    report_.add(result, meter_.conditions());
    if (request_.on_frame) request_.on_frame(step, result, meter_.conditions());
    if (is_timed) position_ns_ = time_ns;
    return true;
  }

  // The first frame is dated by its arrival, and the others from it by their own times.
  uint64_t live_utc_ns(uint64_t time_ns) {
    if (time_ns == kNoTime) return system_utc_ns();
    const int64_t start_ns = monotonic_ns() - static_cast<int64_t>(time_ns);
    if (!live_start_ns_) live_start_ns_ = start_ns;
    return utc_ns_before_now(start_ns - *live_start_ns_);
  }

  // From here on, the attempt is not repeated.
  void begin() {
    if (!std::exchange(has_begun_, true)) meter_.begin_part(attempt_.lead_in);
    pass_on_warnings();
  }

  void pass_on_warnings() {
    for (const Warning& warning : std::exchange(attempt_.warnings, {})) report_and_log(warning);
  }

  void report_and_log(const Warning& warning) {
    const std::vector<Warning>& listed = report_.findings().warnings;
    const size_t count_before = listed.size();
    report_.warn(warning);
    if (listed.size() > count_before) meter_.log_warning(listed.back());
  }

  void warn_of_damage(uint64_t time_ns) {
    if (std::exchange(has_warned_of_damage_, true)) return;
    report_and_log({fmt::format(
        "{}{}, and perhaps later too. Frames there are missing or wrong, and so "
        "are their readings.",
        kVideoIsDamaged, time_ns != kNoTime ? fmt::format(" near {}", clock_text(time_ns)) : "")});
  }

  [[nodiscard]] std::optional<double> share_done() const {
    const uint64_t end_ns = std::min(span_.end_ns, traits_.duration_ns.value_or(kNoTime));
    if (end_ns == kNoTime || end_ns <= span_.start_ns || position_ns_ <= span_.start_ns)
      return std::nullopt;
    return static_cast<double>(position_ns_ - span_.start_ns) /
           static_cast<double>(end_ns - span_.start_ns);
  }

  bool is_stopping() override {
    constexpr int64_t kProgressPeriodNs = kSecondNs / 10;
    if (is_interrupted_ || !request_.on_progress || monotonic_ns() < next_progress_ns_)
      return is_interrupted_;
    next_progress_ns_ = monotonic_ns() + kProgressPeriodNs;
    return is_interrupted_ = !request_.on_progress(report_.frames(), share_done());
  }

  void warn(const Warning& warning) override {
    if (!is_about_the_log(warning)) report_.warn(warning);  // a slow disk is simply waited for
  }

  LogHeader log_header() override { return header_; }
  std::optional<bool> is_live() override { return traits_.is_live; }

  bool log_failed(const std::string& cause) override {
    if (!request_.on_log_failure) throw std::runtime_error(log_fault(cause));
    request_.on_log_failure(log_fault(cause));
    return true;
  }

  const ScanRequest& request_;
  const LogHeader header_;
  Report& report_;
  Meter meter_{*this};
  bool has_started_ = false;  // the meter
  bool reads_once_ = false;
  PartSpan span_;
  std::optional<std::string> fallback_cause_;  // why FFmpeg could not read it
  Attempt attempt_;
  FrameSource::Traits traits_;
  std::optional<int64_t> live_start_ns_;  // when stream time was 0, on the monotonic clock
  uint64_t position_ns_ = 0;
  int64_t next_progress_ns_ = 0;
  bool has_begun_ = false;
  bool has_warned_of_damage_ = false;
  bool is_interrupted_ = false;
};

}  // namespace

LogHeader ScanRequest::header() const {
  LogHeader made{name.empty() ? display_name(location) : name, source_id, part,
                 measuring_settings(settings)};
  if (stream >= 0) made.settings.emplace_back("stream", stream);
  return made;
}

void scan(const ScanRequest& request, Report& report) { Scan(request, report).run(); }

}  // namespace hdrb
