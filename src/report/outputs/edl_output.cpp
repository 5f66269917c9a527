// Jumps, breaches, failed checks and flagged junctions as markers in a CMX 3600 edit decision list.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "programme/cadence.h"
#include "record/timecode.h"
#include "report/junction_text.h"
#include "report/outputs/edl_events.h"
#include "report/outputs/event_sorter.h"
#include "report/outputs/outputs.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

class EdlOutput : public Output {
 public:
  explicit EdlOutput(const OutputRequest& request)
      : file_(request.path), source_(request.header.source), is_playlist_(request.is_playlist) {}

  void on_conditions(const Conditions& conditions) override {
    if (first_place_) return;
    rate_hz_ =
        conditions.forced_rate_hz > 0.0 ? conditions.forced_rate_hz : conditions.caps_rate_hz;
    if (conditions.field_coded) rate_hz_ /= 2.0;  // timecode counts frames
  }

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    if (first_place_) {
      follow_timecode(frame.place.timecode);
      return std::nullopt;
    }
    first_place_ = frame.place;
    if (rate_hz_ < 1.0 || rate_hz_ > 1000.0)
      rate_hz_ =
          frame.repeats > 1 ? Cadence::kStillHz : std::clamp(1.0 / frame.shown_s, 1.0, 1000.0);
    timebase_ = static_cast<unsigned>(std::lround(rate_hz_));
    last_timecode_ = own_timecode(frame.place);
    events_.write_heading(source_, last_timecode_ && last_timecode_->drop_frame);
    return std::nullopt;
  }

  void on_event(const Event& event) override {
    if (const auto* jump = std::get_if<Jump>(&event)) {
      add_marker(*jump, is_step_or_ramp(jump->kind), jump_text(*jump));
    } else if (const auto* breach = std::get_if<Breach>(&event)) {
      if (breach->state == BreachState::end)
        add_marker(*breach, true, fmt::format("Limit breached: {}", breach_text(*breach)));
    } else if (const auto* junction = std::get_if<Junction>(&event)) {
      junctions_.emplace(junction->item, *junction);
    } else if (const auto* item = std::get_if<Item>(&event)) {
      if (item->index > 0) labels_.emplace(item->index, item_label(*item, is_playlist_));
    }
    mark_junctions();
  }

  void finish(const Findings& findings) override {
    if (!first_place_) events_.write_heading(source_, false);
    if (findings.checklist) mark_failed_checks(*findings.checklist);
    sorter_.flush();
    events_.flush(timebase_);
    file_.commit();
  }

 private:
  // Each item of a playlist has timecode of its own, so its markers go by the schedule's time.
  [[nodiscard]] std::optional<Timecode> own_timecode(const Place& place) const {
    return is_playlist_ || place.timecode.empty() ? std::nullopt : parse_timecode(place.timecode);
  }

  // Video at 50 or 60 Hz often has timecode that counts pairs of frames.
  void follow_timecode(const std::string& text) {
    if (!last_timecode_) return;  // there is none, or its timebase is settled
    const std::optional<Timecode> timecode = parse_timecode(text);
    if (timecode && timebase_ >= 48 && text == timecode_text(*last_timecode_)) {
      timebase_ /= 2;
      rate_hz_ /= 2.0;
      last_timecode_.reset();
    } else {
      last_timecode_ = timecode;
    }
  }

  // A junction's figures may be known before its later item ends, or after.
  void mark_junctions() {
    while (!junctions_.empty() && labels_.contains(junctions_.begin()->first)) {
      const Junction junction = std::move(junctions_.extract(junctions_.begin()).mapped());
      const std::string label = std::move(labels_.extract(junction.item).mapped());
      if (!junction.flagged || !junction.peak) continue;
      add_marker(junction, true,
                 fmt::format("Junction flagged at {} stops: {}", stops_text(junction.peak->stops),
                             remedy_text(junction, label)));
    }
  }

  void mark_failed_checks(const Checklist& checklist) {
    for (const SpecCheck& check : checklist.checks) {
      if (!check.first_failure) continue;
      std::string text =
          fmt::format("Fails {}: {}; expected {}", check.name, check.found, check.expected);
      for (size_t at = text.find("²"); at != std::string::npos; at = text.find("²"))
        text.replace(at, std::string_view("²").size(), "2");  // an EDL is ASCII
      add_marker(*check.first_failure, true, std::move(text));
    }
  }

  void add_marker(const Place& place, bool is_alert, std::string text) {
    constexpr double kFirstFieldBias = 0.1;  // so that a second field rounds to its own frame
    const double elapsed_s = std::max(0.0, place.position_s - first_place_.value().position_s);
    const Timecode timecode = own_timecode(place).value_or(
        timecode_of_frame(std::llround(elapsed_s * rate_hz_ - kFirstFieldBias), timebase_));
    sorter_.add(place.frame, {timecode, is_alert, std::move(text)});
  }

  OutputFile file_;
  std::string source_;
  bool is_playlist_;
  double rate_hz_ = 0.0;
  unsigned timebase_ = 25;
  std::optional<Place> first_place_;
  std::optional<Timecode> last_timecode_;
  std::map<uint64_t, Junction> junctions_;  // these two by the later item's index
  std::map<uint64_t, std::string> labels_;
  EdlEvents events_{file_};
  EventSorter<EdlMarker> sorter_{
      [this](const EdlMarker& marker) { events_.add(marker, timebase_); }};
};

}  // namespace

std::unique_ptr<Output> edl_output(const OutputRequest& request) {
  return std::make_unique<EdlOutput>(request);
}

}  // namespace hdrb
