#include "record/event_fields.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "record/field_access.h"
#include "record/fields.h"

namespace hdrb {
namespace {

constexpr std::array<EventKind, std::variant_size_v<Event>> kEventKinds{{
    {"jump", ""},
    {"jump-end", "jumps"},
    {"limit", "breaches"},
    {"gap", "gaps"},
    {"shot", "shots"},
    {"junction", "junctions", true},
    {"item", "items", true},
}};

void write_clocks(FieldWriter& write, std::string_view prefix, const Place& place) {
  write.unless(fmt::format("{}timecode", prefix), place.timecode, std::string());
  write.unless(fmt::format("{}utc", prefix), place.utc_ns, kNoTime);
}

// Only where streams are joined, as by concat, and each one's stream time starts again.
void write_programme_time(FieldWriter& write, const Place& place) {
  if (place.earlier_streams_ns > 0) write("programme-time", place.time_ns());
}

void write_cue(FieldWriter& write, const std::optional<Cue>& cue) {
  if (cue) std::ranges::copy(cue_fields(*cue), std::back_inserter(write.fields));
}

// For a frame other than the event's first.
void write_other_place(FieldWriter& write, std::string_view prefix, const Place& place) {
  write(fmt::format("{}time", prefix), place.time_ns());
  write(fmt::format("{}frame", prefix), place.frame);
  write_clocks(write, prefix, place);
}

void write_event(FieldWriter& write, const JumpStart& jump) {
  write.fields = frame_fields(jump.reading);
  // A later release's frame may have a field that is named like one of the jump's own.
  std::erase_if(write.fields, [](const Field& field) {
    return field.name == "direction" || field.name == "stops" || field.name == "kind";
  });
  write("direction", jump.direction);
  write("stops", jump.stops);
}

void write_event(FieldWriter& write, const Jump& jump) {
  write_event(write, static_cast<const JumpStart&>(jump));
  write("peak-stops", jump.peak_stops);
  write("peak-ilr", jump.peak_ilr);
  write_other_place(write, "peak-", jump.peak);
  write("jump-duration", to_ns(jump.duration_s));
  write("kind", jump.kind);
}

void write_event(FieldWriter& write, const Breach& breach) {
  write("state", breach.state);
  write("field", breach.field);
  write("limit", breach.limit);
  write("worst", breach.worst);
  write_other_place(write, "worst-", breach.worst_place);
  write("frame", breach.frame);
  write("stream-time", breach.stream_time_ns);
  write("breach-duration", to_ns(breach.duration_s));
  write_clocks(write, "", breach);
}

void write_event(FieldWriter& write, const Gap& gap) {
  write("frame", gap.frame);
  write("stream-time", gap.stream_time_ns);
  write("gap-duration", gap.duration_ns);
  write_clocks(write, "", gap);
}

void write_event(FieldWriter& write, const Shot& shot) {
  write("frame", shot.frame);
  write("frames", shot.frames);
  write("stream-time", shot.stream_time_ns);
  write("duration", to_ns(shot.duration_s));
  write("il", shot.il);
  write("max-cll", shot.max_cll_nits);
  write("max-fall", shot.max_fall_nits);
  write("active-width", shot.active.width_px);
  write("active-height", shot.active.height_px);
  write("max-fall-active", shot.active.max_fall_nits);
  write_clocks(write, "", shot);
}

void write_event(FieldWriter& write, const Junction& junction) {
  write("from", junction.item - 1);
  write("to", junction.item);
  write("frame", junction.frame);
  write("stream-time", junction.stream_time_ns);
  write("til-before", junction.til_before);
  if (junction.peak) {
    write("peak-stops", junction.peak->stops);
    write("peak-ilr", junction.peak->ilr);
    write("peak-time", junction.peak->place.time_ns());
  }
  write("excess-stops", junction.excess_stops);
  write("flagged", junction.flagged);
  write("trim-stops", junction.trim_stops);
  write_cue(write, junction.cue);
  write_clocks(write, "", junction);
}

void write_event(FieldWriter& write, const Item& item) {
  write.unless("source", item.source, std::string());
  write("frame", item.frame);
  write("stream-time", item.stream_time_ns);
  write("summary", summary_fields(*item.summary));
  write("spacer", item.is_spacer);
  write("gain-stops", item.gain_stops);
  write_cue(write, item.cue);
  write_clocks(write, "", item);
}

}  // namespace

std::span<const EventKind> event_kinds() { return kEventKinds; }

const EventKind& kind_of(const Event& event) { return kEventKinds[event.index()]; }

Fields event_fields(const Event& event) {
  FieldWriter write;
  std::visit([&](const auto& held) { write_event(write, held); }, event);
  write_programme_time(write, place_of(event));
  return std::move(write.fields);
}

const Place& place_of(const Event& event) {
  return std::visit([](const Place& place) -> const Place& { return place; }, event);
}

bool is_final(const Event& event) {
  const auto* breach = std::get_if<Breach>(&event);
  return breach != nullptr ? breach->state == BreachState::end : !kind_of(event).json_list.empty();
}

}  // namespace hdrb
