// Jumps and breaches as markers in a CMX 3600 edit decision list.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "record/timecode.h"
#include "report/outputs/event_sorter.h"
#include "report/outputs/output_file.h"
#include "report/outputs/outputs.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

constexpr uint64_t kMaxEventNumber = 999;

// The format is printable ASCII, and a title has at most 70 characters.
std::string edl_title(const std::string& source) {
  constexpr size_t kMaxTitleLength = 70;
  std::string title = source.substr(source.rfind('/') + 1, kMaxTitleLength);
  std::ranges::replace_if(
      title, [](char letter) { return letter < ' ' || letter > '~'; }, '_');
  return title.empty() ? "hdrbrightness" : title;
}

class EdlOutput : public Output {
 public:
  explicit EdlOutput(const OutputRequest& request)
      : file_(request.path), title_(edl_title(request.header.source)) {}

  void on_conditions(const Conditions& conditions) override {
    if (first_place_) return;
    rate_hz_ =
        conditions.forced_rate_hz > 0.0 ? conditions.forced_rate_hz : conditions.caps_rate_hz;
    if (conditions.field_coded) rate_hz_ /= 2.0;  // timecode counts frames
  }

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    if (first_place_) return std::nullopt;
    first_place_ = frame.place;
    if (rate_hz_ < 1.0 || rate_hz_ > 1000.0)
      rate_hz_ = std::clamp(1.0 / frame.shown_s, 1.0, 1000.0);
    write_heading(frame.place.timecode.find(';') != std::string::npos);
    return std::nullopt;
  }

  void on_event(const Event& event) override {
    if (const auto* jump = std::get_if<Jump>(&event)) {
      add_marker(*jump, is_step_or_ramp(jump->kind) ? "RED" : "BLUE", jump_text(*jump));
    } else if (const auto* breach = std::get_if<Breach>(&event)) {
      if (breach->state == BreachState::end)
        add_marker(*breach, "RED", fmt::format("Limit breached: {}", breach_text(*breach)));
    }
  }

  void finish(const Findings& /*findings*/) override {
    if (!first_place_) write_heading(false);
    sorter_.flush();
    file_.commit();
  }

 private:
  void write_heading(bool drop_frame) {
    file_.write(fmt::format("TITLE: {}\nFCM: {}DROP FRAME\n", title_, drop_frame ? "" : "NON-"));
  }

  // A one-frame event, since editors take a marker only as the comment of one.
  void add_marker(const Place& place, const char* colour, const std::string& text) {
    constexpr double kFirstFieldBias = 0.1;  // so that a second field rounds to its own frame
    const auto timebase = static_cast<unsigned>(std::lround(rate_hz_));
    const double elapsed_s = std::max(0.0, place.position_s - first_place_.value().position_s);
    const Timecode timecode =
        parse_timecode(place.timecode)
            .value_or(
                timecode_of_frame(std::llround(elapsed_s * rate_hz_ - kFirstFieldBias), timebase));
    sorter_.add(place.frame,
                fmt::format("AX       V     C        {0} {1} {0} {1}\n* LOC: {0} {2:7} {3}\n",
                            timecode_text(timecode),
                            timecode_text(next_timecode(timecode, timebase)), colour, text));
  }

  OutputFile file_;
  std::string title_;
  double rate_hz_ = 0.0;
  std::optional<Place> first_place_;
  uint64_t event_count_ = 0;
  EventSorter sorter_{[this](const std::string& event) {
    file_.write(fmt::format("\n{:03}  {}", event_count_++ % kMaxEventNumber + 1, event));
  }};
};

}  // namespace

std::unique_ptr<Output> edl_output(const OutputRequest& request) {
  return std::make_unique<EdlOutput>(request);
}

}  // namespace hdrb
