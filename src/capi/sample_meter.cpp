#include "capi/sample_meter.h"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "colour/stated_colour.h"
#include "engine/setting_text.h"
#include "record/file_contents.h"

namespace hdrb {
namespace {

// As FFmpeg numbers them.
enum TaggedRange { kNarrowRangeTag = 1, kFullRangeTag };
enum TaggedSite { kCentreSite = 2, kTopLeftSite, kTopSite, kLastSite = 6 };

void check_tag(const char* name, double value, double highest) {
  if (value >= 0.0 && value <= highest) return;
  throw std::invalid_argument(
      fmt::format("the tag {} is {}, but must be from 0 to {}", name, value, highest));
}

VideoFormat format_of_samples(const Samples& samples, const HdrbTags& tags) {
  std::optional<Range> range;
  if (tags.range == kNarrowRangeTag) range = Range::narrow;
  if (tags.range == kFullRangeTag || samples.is_full_range) range = Range::full;
  StatedColour codes = stated_codes(tags.transfer, tags.primaries, tags.matrix, range);
  // In H.273, 0 is the matrix of RGB. In the tags it is "not stated".
  if (tags.matrix == 0 || samples.model == ColourModel::grey) codes.matrix.reset();
  if (samples.model == ColourModel::rgb) codes.matrix = 0;

  const auto stated = [](double nits) { return nits > 0.0 ? std::optional(nits) : std::nullopt; };
  VideoFormat format{colour_of_codes(codes),
                     colorimetry_of_codes(codes),
                     tags.frame_rate,
                     {stated(tags.max_cll), stated(tags.max_fall), stated(tags.mastering_peak)}};
  format.colour.model = samples.model;
  format.colour.subsampled = samples.chroma_shift_x > 0 || samples.chroma_shift_y > 0;
  format.colour.bits = samples.bits;
  format.colour.height_px = samples.height_px;
  return format;
}

Picture with_tags(Picture picture, const HdrbTags& tags) {
  const int site = tags.chroma_location;
  const auto middle = [](int shift) { return ((1 << shift) - 1) / 2.0; };
  ChromaGrid& grid = picture.chroma;
  grid.site_x_px = site == kCentreSite || site == kTopSite ? middle(grid.shift_x) : 0.0;
  grid.site_y_px = site == kTopLeftSite || site == kTopSite ? 0.0 : middle(grid.shift_y);
  grid.interleaved_fields = tags.interlaced != 0 && grid.shift_y > 0;
  picture.field_order = static_cast<FieldOrder>(tags.interlaced);
  if (tags.pixel_aspect > 0.0) picture.pixel_aspect = tags.pixel_aspect;
  return picture;
}

template <class Item>
std::optional<Item> take_oldest(std::deque<Item>& waiting) {
  if (waiting.empty()) return std::nullopt;
  Item oldest = std::move(waiting.front());
  waiting.pop_front();
  return oldest;
}

}  // namespace

void SampleMeter::set(std::string_view property, const std::string& value) {
  if (has_started_ && setting_named(property).role == Setting::Role::starting) {
    throw std::invalid_argument(
        fmt::format("{} cannot be changed once the meter has started", property));
  }
  set_from_text(settings_, property, value);
  if (has_started_) meter_.change_settings(settings_);
}

void SampleMeter::start() {
  if (has_started_) return;
  refuse_log_over_media(settings_.location);
  meter_.start(settings_);
  has_started_ = true;
}

void SampleMeter::set_tags(const HdrbTags& tags) {
  constexpr double kLastCode = 255;
  constexpr double kLargestFigure = 1e6;
  check_tag("transfer", tags.transfer, kLastCode);
  check_tag("primaries", tags.primaries, kLastCode);
  check_tag("matrix", tags.matrix, kLastCode);
  check_tag("range", tags.range, kFullRangeTag);
  check_tag("chroma_location", tags.chroma_location, kLastSite);
  check_tag("interlaced", tags.interlaced, static_cast<int>(FieldOrder::bottom_first));
  check_tag("frame_rate", tags.frame_rate, kLargestFigure);
  check_tag("pixel_aspect", tags.pixel_aspect, kMaxPictureSidePx);
  check_tag("max_cll", tags.max_cll, kLargestFigure);
  check_tag("max_fall", tags.max_fall, kLargestFigure);
  check_tag("mastering_peak", tags.mastering_peak, kLargestFigure);
  tags_ = tags;
}

void SampleMeter::feed(const Samples& samples, int64_t time_ns, int64_t duration_ns) {
  if (has_finished_)
    throw std::invalid_argument("the meter has finished; reset it to measure another video");
  start();
  const auto known = [](int64_t ns) { return ns >= 0 ? static_cast<uint64_t>(ns) : kNoTime; };
  const SampleView view(samples);
  VideoFrame frame{.format = format_of_samples(samples, tags_),
                   .picture = with_tags(view.picture(), tags_),
                   .time = {known(time_ns), known(time_ns), known(time_ns), known(duration_ns)}};
  frame.time.cue = cue_;
  FrameResult result = meter_.feed(frame);
  cue_.reset();
  last_reading_ = std::move(result.reading);
  keep(result.events);
}

const Reading& SampleMeter::last_reading() const {
  if (!last_reading_) throw std::invalid_argument("no picture has been measured yet");
  return *last_reading_;
}

std::optional<Event> SampleMeter::next_event() { return take_oldest(events_); }
std::optional<Warning> SampleMeter::next_warning() { return take_oldest(warnings_); }

Summary SampleMeter::end_programme() {
  if (has_finished_)
    throw std::invalid_argument("the meter has finished, and so has its programme");
  auto end = meter_.end_programme();
  keep(end.events);
  return std::move(end.summary);
}

void SampleMeter::finish() {
  start();
  if (!std::exchange(has_finished_, true)) keep(meter_.finish().events);
}

void SampleMeter::reset() {
  keep(meter_.restart(Restart::reset));
  last_reading_.reset();
  cue_.reset();
  has_finished_ = false;
}

void SampleMeter::warn(const Warning& warning) {
  if (warnings_.size() < kMaxWaiting) warnings_.push_back(warning);
}

void SampleMeter::keep(const Events& events) {
  events_.insert(events_.end(), events.begin(), events.end());
  while (events_.size() > kMaxWaiting) {
    events_.pop_front();
    if (!std::exchange(has_lost_events_, true))
      warn({fmt::format("Over {} events were not taken, so the oldest are lost.", kMaxWaiting)});
  }
}

}  // namespace hdrb
