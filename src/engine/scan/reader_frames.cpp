#include "engine/scan/reader_frames.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "input/pictures/format_facts.h"
#include "input/reader.h"
#include "record/timecode.h"

namespace hdrb {
namespace {

FrameTime time_of_picture(const SourcePicture& picture) {
  FrameTime time{.corrupt = picture.damaged, .cue = picture.cue};
  time.lost_frames = picture.lost_frames;
  if (picture.time_ns) {
    time.timestamp_ns = time.stream_time_ns = time.running_time_ns =
        std::max<int64_t>(*picture.time_ns, 0);
    if (picture.duration_ns > 0) time.duration_ns = picture.duration_ns.value_or(0);
  }
  if (picture.timecode) time.timecode = timecode_text(picture.timecode->value);
  return time;
}

FrameRows rows_of_picture(const SourcePicture& picture) {
  if (picture.format.scanning != Scanning::single_field) return FrameRows::all;
  return picture.is_bottom_field() ? FrameRows::bottom_field : FrameRows::top_field;
}

FrameSource::Traits traits_of_reader(const Reader& reader) {
  const SourceTraits& traits = reader.traits();
  return {traits.live, traits.rereadable,
          traits.duration_ns > 0 ? traits.duration_ns : std::nullopt};
}

}  // namespace

ReaderFrames::ReaderFrames(const std::string& location, const MeterSettings& settings,
                           const Options& options) {
  constexpr double kLowestStillHz = 0.01;
  constexpr double kHighestStillHz = 1000.0;
  const AVRational rate{settings.frame_rate.first, settings.frame_rate.second};
  if (av_q2d(rate) >= kLowestStillHz && av_q2d(rate) <= kHighestStillHz) context_.still_rate = rate;
  context_.stream = options.stream;
  context_.is_on_air = options.is_on_air;
  context_.threads = static_cast<int>(settings.threads);
  context_.on_warning = [this](const Warning& warning) { deliver({.warnings = {warning}}); };
  thread_ = std::thread([this, location, options] { read(location, options.seek_ns); });
}

ReaderFrames::~ReaderFrames() {
  {
    const std::lock_guard lock(mutex_);
    context_.interrupted = true;
    changed_.notify_all();
  }
  thread_.join();
}

void ReaderFrames::read(const std::string& location, std::optional<uint64_t> seek_ns) {
  Item last{.is_last = true};
  try {
    Reader reader(find_location(location), context_);
    if (seek_ns) reader.seek(static_cast<int64_t>(*seek_ns));
    while (std::optional<SourcePicture> picture = reader.next()) {
      deliver({.picture = std::move(picture), .traits = traits_of_reader(reader)});
      context_.throw_if_interrupted();
    }
  } catch (const std::exception&) {
    last.failure = std::current_exception();
  }
  deliver(std::move(last));
}

void ReaderFrames::deliver(Item item) {
  constexpr size_t kPicturesAhead = 2;
  std::unique_lock lock(mutex_);
  if (item.picture)
    changed_.wait(lock, [&] { return queue_.size() < kPicturesAhead || context_.interrupted; });
  queue_.push_back(std::move(item));
  changed_.notify_all();
}

FrameSource::Step ReaderFrames::next() {
  view_.reset();
  current_.picture.reset();
  std::unique_lock lock(mutex_);
  if (!changed_.wait_for(lock, std::chrono::milliseconds(100), [&] { return !queue_.empty(); }))
    return {};
  Item item = std::move(queue_.front());
  queue_.pop_front();
  changed_.notify_all();
  lock.unlock();

  if (item.failure) std::rethrow_exception(item.failure);
  if (!item.picture) return {.warnings = std::move(item.warnings), .has_ended = item.is_last};
  current_ = std::move(item);
  const SourcePicture& picture = current_.picture.value();
  const PictureFormat& format = picture.format;
  return {.frame = VideoFrame{{stream_colour(format), colorimetry_text(format),
                               picture_rate_hz(format), declared_light(format)},
                              view_.emplace(picture).picture(),
                              rows_of_picture(picture),
                              time_of_picture(picture)},
          .picture = &picture};
}

}  // namespace hdrb
