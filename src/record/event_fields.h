// The one table of events. Messages, the log, JSON and CSV all take their names and fields from it.
#pragma once

#include <span>
#include <string_view>

#include "base/field.h"
#include "programme/events.h"

namespace hdrb {

struct EventKind {
  std::string_view name;       // the key of its log line; its message is "hdrbrightness-NAME"
  std::string_view json_list;  // its list in the JSON report; empty for the start of a jump
  bool needs_items = false;    // its list is there only for a playlist, or a stream with cues
};

// In the order of Event's alternatives.
std::span<const EventKind> event_kinds();
const EventKind& kind_of(const Event& event);

Fields event_fields(const Event& event);
const Place& place_of(const Event& event);
// False for the beginning of a jump or a breach: its end follows, and says more.
bool is_final(const Event& event);

}  // namespace hdrb
