#include "report/outputs/edl_events.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/text.h"

namespace hdrb {
namespace {

// The format is printable ASCII, and a bar would end Resolve's marker.
std::string edl_text(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return letter < ' ' || letter > '~' || letter == '|'; }, '_');
  return text;
}

auto order_of(const Timecode& timecode) {
  return std::tie(timecode.hours, timecode.minutes, timecode.seconds, timecode.frames);
}

// A locator has colons even in drop-frame.
std::string locator_line(const EdlMarker& marker) {
  Timecode timecode = marker.timecode;
  timecode.drop_frame = false;
  return fmt::format("* LOC: {} {:7} {}\n", timecode_text(timecode),
                     marker.is_alert ? "RED" : "BLUE", edl_text(marker.text));
}

}  // namespace

void EdlEvents::write_heading(const std::string& source, bool drop_frame) {
  constexpr size_t kMaxTitleLength = 70;
  const std::string title = edl_text(source.substr(source.rfind('/') + 1, kMaxTitleLength));
  file_.write(fmt::format("TITLE: {}\nFCM: {}DROP FRAME\n", title.empty() ? "hdrbrightness" : title,
                          drop_frame ? "" : "NON-"));
}

void EdlEvents::add(const EdlMarker& marker, unsigned timebase) {
  if (!markers_.empty() && order_of(markers_.front().timecode) != order_of(marker.timecode))
    flush(timebase);
  markers_.push_back(marker);
}

void EdlEvents::flush(unsigned timebase) {
  constexpr uint64_t kMaxEventNumber = 999;
  if (markers_.empty()) return;
  const std::vector<EdlMarker> markers = std::exchange(markers_, {});
  const Timecode source = markers.front().timecode;
  // Where the video's timecode goes back, the record side must still go forward.
  const Timecode record =
      record_end_ && order_of(source) < order_of(*record_end_) ? *record_end_ : source;
  const Timecode record_end = record_end_.emplace(next_timecode(record, timebase));

  std::string locators;
  std::vector<std::string> texts;
  for (const EdlMarker& marker : markers) {
    locators += locator_line(marker);
    texts.push_back(edl_text(marker.text));
  }
  // Resolve has one marker to a frame.
  file_.write(fmt::format(
      "\n{:03}  AX       V     C        {} {} {} {}\n{} |C:ResolveColor{} |M:{} |D:1\n",
      event_count_++ % kMaxEventNumber + 1, timecode_text(source),
      timecode_text(next_timecode(source, timebase)), timecode_text(record),
      timecode_text(record_end), locators,
      std::ranges::any_of(markers, &EdlMarker::is_alert) ? "Red" : "Blue", joined(texts, "; ")));
}

}  // namespace hdrb
