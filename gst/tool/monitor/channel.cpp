#include "tool/monitor/channel.h"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>
#include <vector>

#include "base/number_text.h"
#include "common/faults.h"
#include "common/meta.h"
#include "common/structures.h"
#include "record/field_access.h"
#include "record/fields.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

ChannelStatus status_at_start(GstElement* meter) {
  ChannelStatus status;
  for (const JumpKind kind : {JumpKind::step, JumpKind::ramp, JumpKind::opening})
    status.jumps[{JumpDirection::brighter, kind}] = 0;
  for (const JumpKind kind : {JumpKind::step, JumpKind::ramp, JumpKind::black})
    status.jumps[{JumpDirection::darker, kind}] = 0;
  gchar* limits = nullptr;
  g_object_get(meter, "limits", &limits, nullptr);
  for (const Limit& limit : parse_limits(take_string(limits))) status.breaches[limit.field] = 0;
  return status;
}

std::optional<uint64_t> utc_in(const Fields& fields) {
  const FieldValue* utc = find_field(fields, "utc");
  return utc != nullptr ? value_as<uint64_t>(*utc) : std::nullopt;
}

}  // namespace

Channel::Channel(std::string source_name, ObjectPtr<GstElement> meter, Journal& journal)
    : source_name_(std::move(source_name)),
      journal_(journal),
      meter_(std::move(meter)),
      pad_(GST_PAD(gst_object_ref_sink(gst_pad_new("feed", GST_PAD_SRC)))),
      status_(status_at_start(meter_.get())) {
  std::vector<ObjectPtr<GstElement>> chain;
  chain.emplace_back(GST_ELEMENT(gst_object_ref(meter_.get())));
  chain.push_back(make_discarding_sink());
  pipeline_.add_chain(chain);
  add_probe(source_pad_of(meter_.get()), GST_PAD_PROBE_TYPE_BUFFER, [this](GstPadProbeInfo* info) {
    guarded(meter_.get(), [&] { note_frame(GST_PAD_PROBE_INFO_BUFFER(info)); });
    return GST_PAD_PROBE_OK;
  });
  add_probe(pad_.get(), GST_PAD_PROBE_TYPE_QUERY_UPSTREAM, [this](GstPadProbeInfo* info) {
    return answer_query(GST_PAD_PROBE_INFO_QUERY(info)) ? GST_PAD_PROBE_HANDLED : GST_PAD_PROBE_OK;
  });
  gst_pad_link(pad_.get(), sink_pad_of(meter_.get()));
  gst_pad_set_active(pad_.get(), TRUE);
  if (gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING) == GST_STATE_CHANGE_FAILURE)
    throw std::runtime_error(take_messages().value_or("cannot start the meter"));
  gst_pad_push_event(pad_.get(), gst_event_new_stream_start("channel"));
}

bool Channel::answer_query(GstQuery* query) const {
  switch (GST_QUERY_TYPE(query)) {
    case GST_QUERY_LATENCY: gst_query_set_latency(query, TRUE, 0, GST_CLOCK_TIME_NONE); return true;
    case GST_QUERY_URI: gst_query_set_uri(query, source_name_.c_str()); return true;
    default: return false;
  }
}

int64_t Channel::now_ns() const {
  return static_cast<int64_t>(gst_element_get_current_running_time(pipeline_.get()));
}

ChannelStatus Channel::status() const {
  GstStructure* raw_summary = nullptr;
  g_object_get(meter_.get(), "summary", &raw_summary, nullptr);
  const StructurePtr summary(raw_summary);
  const std::lock_guard lock(status_mutex_);
  ChannelStatus status = status_;
  gst_structure_get_uint64(summary.get(), "missing-frames", &status.missing_frames);
  return status;
}

std::optional<std::string> Channel::measure(BufferPtr frame, GstCaps* caps,
                                            int64_t longest_silence_ns) {
  const std::lock_guard lock(measuring_mutex_);
  if (is_closed_) return std::nullopt;
  longest_silence_ns_ = longest_silence_ns;
  if (!caps_ || !gst_caps_is_equal(caps_.get(), caps)) {
    caps_.reset(gst_caps_ref(caps));
    caps_are_new_ = true;
    gst_pad_push_event(pad_.get(), gst_event_new_caps(caps));
    gst_pad_push_event(pad_.get(), new_time_segment_event());
  }
  const GstFlowReturn flow = gst_pad_push(pad_.get(), frame.release());
  const std::optional<std::string> error = take_messages();
  if (flow == GST_FLOW_OK && !error) return std::nullopt;
  caps_.reset();
  return error.value_or("the meter cannot measure this video format");
}

void Channel::note_frame(GstBuffer* frame) {
  reading_ = reading_from_meta(frame).value();
  const uint64_t utc_ns = reading_.time.utc_ns;
  {
    const std::lock_guard lock(status_mutex_);
    if (!status_.levels) journal_.event("feed up", utc_ns);
    status_.levels = {reading_.il, reading_.til, reading_.ilr, reading_.light.mean_nits};
    ++status_.frames;
    down_at_ns_ = now_ns() + longest_silence_ns_;
  }
  if (!std::exchange(caps_are_new_, false)) return;
  const Conditions conditions = conditions_from_meta(frame).value();
  std::string signal = signal_text(conditions);
  if (conditions.caps_rate_hz > 0.0)
    signal = fmt::format("{}, at {} Hz", signal, rounded_text(conditions.caps_rate_hz, 5));
  if (std::exchange(signal_, signal) != signal)
    journal_.event(fmt::format("signal: {}", signal), utc_ns);
}

std::optional<std::string> Channel::take_messages() {
  std::optional<std::string> error;
  while (const MessagePtr message{gst_bus_pop(pipeline_.bus())}) {
    switch (GST_MESSAGE_TYPE(message.get())) {
      case GST_MESSAGE_ELEMENT: note_event(gst_message_get_structure(message.get())); break;
      case GST_MESSAGE_WARNING: warn(warning_text(warning_from_message(message.get()))); break;
      case GST_MESSAGE_ERROR: error = error.value_or(error_text(message.get())); break;
      default: break;
    }
  }
  // A darker jump is counted once its kind is known: when it reaches black, or else when it ends.
  if (reading_.alarms.jump_kind == JumpKind::black)
    count_jump(JumpDirection::darker, JumpKind::black);
  return error;
}

void Channel::note_event(const GstStructure* message) {
  const std::string_view name = gst_structure_get_name(message);
  const Fields fields = to_fields(message);
  if (name == "hdrbrightness-jump") {
    note_jump(fields);
  } else if (name == "hdrbrightness-jump-end") {
    if (required_field<JumpDirection>(fields, "direction") == JumpDirection::darker)
      count_jump(JumpDirection::darker, required_field<JumpKind>(fields, "kind"));
  } else if (name == "hdrbrightness-limit") {
    note_breach(fields);
  } else if (name == "hdrbrightness-gap") {
    const Gap gap{{}, required_field<uint64_t>(fields, "gap-duration")};
    journal_.event(fmt::format("gap: {}", gap_text(gap)), utc_in(fields));
    const std::lock_guard lock(status_mutex_);
    status_.gap_ns += gap.duration_ns;
  }
}

void Channel::note_jump(const Fields& fields) {
  Jump jump{};
  jump.direction = required_field<JumpDirection>(fields, "direction");
  jump.peak_stops = required_field<double>(fields, "stops");
  jump.kind = reading_.alarms.jump_kind.value_or(JumpKind::step);
  journal_.event(fmt::format("jump: {}", jump_text(jump)), utc_in(fields));
  if (jump.direction == JumpDirection::brighter) {
    count_jump(jump.direction, jump.kind);
  } else {
    darker_jump_is_counted_ = false;  // it may yet reach black
  }
}

void Channel::count_jump(JumpDirection direction, JumpKind kind) {
  if (direction == JumpDirection::darker && std::exchange(darker_jump_is_counted_, true)) return;
  const std::lock_guard lock(status_mutex_);
  ++status_.jumps[{direction, kind}];
}

void Channel::note_breach(const Fields& fields) {
  Breach breach{};
  FieldReader read(fields);
  read("state", breach.state);
  read("field", breach.field);
  read("limit", breach.limit);
  read("worst", breach.worst);
  breach.duration_s = to_seconds(required_field<uint64_t>(fields, "breach-duration"));
  if (breach.state == BreachState::end) {
    journal_.event(fmt::format("cleared: {}", breach_text(breach)), reading_.time.utc_ns);
    return;
  }
  journal_.event(fmt::format("breach: {}", breach_text(breach)), utc_in(fields));
  const std::lock_guard lock(status_mutex_);
  ++status_.breaches[breach.field];
}

void Channel::note_skipped(uint64_t frames) {
  journal_.warn(
      fmt::format("caught up with the feed, and missed {}", count_text(frames, "frame", "frames")));
  const std::lock_guard lock(status_mutex_);
  status_.skipped_frames += frames;
}

void Channel::warn(const std::string& text) {
  journal_.warn(text);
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
  gst_pad_push_event(pad_.get(), gst_event_new_eos());
  if (const std::optional<std::string> error = take_messages()) warn(*error);
}

}  // namespace hdrb
