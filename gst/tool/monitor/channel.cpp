#include "tool/monitor/channel.h"

#include <fmt/format.h>

#include <utility>
#include <variant>

#include "base/number_text.h"
#include "report/junction_text.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

ChannelStatus status_at_start(const MeterSettings& settings) {
  using enum JumpKind;
  ChannelStatus status;
  for (const JumpKind kind : {step, ramp, opening})
    status.jumps[{JumpDirection::brighter, kind}] = 0;
  for (const JumpKind kind : {step, ramp, black, dip})
    status.jumps[{JumpDirection::darker, kind}] = 0;
  for (const Limit& limit : parse_limits(settings.limits)) status.breaches[limit.field] = 0;
  for (const char* name : EnumNames<CueKind>::kNames) {
    for (const bool flagged : {false, true})
      status.junctions[{enum_named<CueKind>(name).value_or(CueKind::other), flagged}] = 0;
  }
  return status;
}

}  // namespace

Channel::Channel(std::string source_name, const MeterSettings& settings, Journal& journal)
    : source_name_(std::move(source_name)), journal_(journal), status_(status_at_start(settings)) {
  meter_.start(settings);
}

ChannelStatus Channel::status() const {
  const std::lock_guard lock(status_mutex_);
  return status_;
}

void Channel::measure(VideoFrame frame, int64_t time_ns, const FeedClock& clock) {
  const std::lock_guard lock(measuring_mutex_);
  if (is_closed_) return;
  FrameTime& time = frame.time;
  time.timestamp_ns = time.stream_time_ns = time.running_time_ns = time_ns;
  time.utc_ns = utc_ns_before_now(now_ns() - time_ns);
  const FrameResult result = meter_.feed(frame);
  const std::lock_guard status_lock(status_mutex_);
  down_at_ns_ = now_ns() + clock.longest_silence_ns();
  note_frame(result, clock.may_be_left_over());
  note_events(result.events);
}

void Channel::note_frame(const FrameResult& frame, bool may_be_left_over) {
  reading_ = frame.reading;
  const uint64_t utc_ns = reading_.time.utc_ns;
  if (status_.levels || !may_be_left_over) {
    if (!status_.levels) journal_.event("feed up", utc_ns);
    status_.levels = {reading_.il, reading_.til, reading_.ilr, reading_.light.mean_nits};
  }
  status_.breached = reading_.alarms.breached;
  ++status_.frames;
  status_.missing_frames += frame.missing_frames;

  const Conditions& conditions = meter_.conditions();
  if (conditions_ == conditions) return;
  conditions_ = conditions;
  std::string signal = signal_text(conditions);
  if (conditions.caps_rate_hz > 0.0)
    signal = fmt::format("{}, at {} Hz", signal, rounded_text(conditions.caps_rate_hz, 5));
  if (std::exchange(signal_, signal) != signal)
    journal_.event(fmt::format("signal: {}", signal), utc_ns);
}

void Channel::note_events(const Events& events) {
  for (const Event& event : events) std::visit([this](const auto& any) { this->note(any); }, event);
}

void Channel::note(const JumpStart& start) {
  Jump jump{};
  jump.direction = start.direction;
  jump.peak_stops = start.stops;
  jump.kind = reading_.alarms.jump_kind.value_or(JumpKind::step);
  journal_.event(fmt::format("jump: {}", jump_text(jump)), start.utc_ns);
  if (jump.direction == JumpDirection::brighter) ++status_.jumps[{jump.direction, jump.kind}];
}

// The kind of a darker jump is known only as it ends.
void Channel::note(const Jump& jump) {
  if (jump.direction == JumpDirection::darker) ++status_.jumps[{jump.direction, jump.kind}];
}

void Channel::note(const Breach& breach) {
  if (breach.state == BreachState::end) {
    journal_.event(fmt::format("cleared: {}", breach_text(breach)), reading_.time.utc_ns);
    return;
  }
  journal_.event(fmt::format("breach: {}", breach_text(breach)), breach.utc_ns);
  ++status_.breaches[breach.field];
}

void Channel::note(const Gap& gap) {
  journal_.event(fmt::format("gap: {}", gap_text(gap)), gap.utc_ns);
  status_.gap_ns += gap.duration_ns;
}

void Channel::note(const Junction& junction) {
  journal_.event(junction_text(junction), junction.utc_ns);
  ++status_.junctions[{junction.cue.value_or(Cue()).kind, junction.flagged}];
}

void Channel::note_skipped(uint64_t frames) {
  journal_.warn(
      fmt::format("caught up with the feed, and missed {}", count_text(frames, "frame", "frames")));
  const std::lock_guard lock(status_mutex_);
  status_.skipped_frames += frames;
}

void Channel::warn(const Warning& warning) {
  journal_.warn(warning_text(warning));
  const std::lock_guard lock(status_mutex_);
  ++status_.warnings;
}

void Channel::check_for_silence() {
  const std::lock_guard lock(status_mutex_);
  if (!status_.levels || now_ns() < down_at_ns_) return;
  status_.levels.reset();
  journal_.event("feed down");
}

void Channel::close() {
  const std::lock_guard lock(measuring_mutex_);
  is_closed_ = true;
  const Events events = meter_.finish().events;
  const std::lock_guard status_lock(status_mutex_);
  note_events(events);
}

}  // namespace hdrb
