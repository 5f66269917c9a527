#include "hdrvideosrc/video_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/secrets.h"
#include "common/faults.h"
#include "hdrvideosrc/picture_caps.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

// Room for a network's jitter, and for a large frame's decoding.
constexpr GstClockTime kLiveLatencyNs = 500 * GST_MSECOND;

std::pair<GQuark, int> error_code(ReadError::Kind kind) {
  using enum ReadError::Kind;
  switch (kind) {
    case not_found: return {GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_FOUND};
    case unreadable: return {GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ};
    case unknown_protocol: return {GST_CORE_ERROR, GST_CORE_ERROR_MISSING_PLUGIN};
    case unknown_type: return {GST_STREAM_ERROR, GST_STREAM_ERROR_TYPE_NOT_FOUND};
    case no_video: return {GST_STREAM_ERROR, GST_STREAM_ERROR_WRONG_TYPE};
    case no_decoder: return {GST_STREAM_ERROR, GST_STREAM_ERROR_CODEC_NOT_FOUND};
    case unsupported: return {GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT};
    case malformed: break;
  }
  return {GST_STREAM_ERROR, GST_STREAM_ERROR_DEMUX};
}

std::string public_uri_of(const std::string& location) {
  try {
    return find_location(location).public_uri();
  } catch (const ReadError&) {
    return "";
  }
}

}  // namespace

void VideoSource::start() {
  const SourceSettings initial = settings.get();
  location_ = initial.location;
  start_us_ = g_get_monotonic_time();
  context_.stream = initial.stream;
  context_.still_rate = {initial.frame_rate.first, initial.frame_rate.second};
  context_.threads = static_cast<int>(initial.threads);
  context_.on_warning = [this](const Warning& warning) { warn(warning); };
  context_.warned.clear();
  pending_seek_ns_.reset();
  position_ns_ = 0;
  format_.reset();
  caps_.reset();
  info_ = {};
  const std::lock_guard lock(mutex_);
  traits_.reset();
}

void VideoSource::open() {
  GST_INFO_OBJECT(element_, "opening %s", display_name(location_).c_str());
  const Reader& reader = reader_.emplace(find_location(location_), context_);
  live_offset_ns_.reset();
  std::unique_lock lock(mutex_);
  traits_ = reader.traits();
  lock.unlock();
  GstElement* element = GST_ELEMENT(element_);
  if (reader.traits().duration_ns)
    gst_element_post_message(element, gst_message_new_duration_changed(GST_OBJECT(element)));
  if (reader.traits().live && !gst_base_src_is_live(element_))
    gst_element_post_message(element, gst_message_new_latency(GST_OBJECT(element)));
}

void VideoSource::seek(const GstSegment& segment) {
  GST_DEBUG_OBJECT(element_, "seeking to %" GST_TIME_FORMAT, GST_TIME_ARGS(segment.position));
  start_ns_ = segment.start;
  stop_ns_ = segment.stop;
  position_ns_ = static_cast<int64_t>(std::min<GstClockTime>(segment.position, INT64_MAX));
  pending_seek_ns_ = reader_ || position_ns_ > 0 ? std::optional(position_ns_) : std::nullopt;
  orientation_.clear();
}

void VideoSource::warn(const Warning& warning) const {
  post_warning(
      GST_ELEMENT(element_), warning, GST_STREAM_ERROR,
      warning.message == kDamageWarning ? GST_STREAM_ERROR_DECODE : GST_STREAM_ERROR_FORMAT);
}

void VideoSource::post_failure(GQuark domain, int code, const std::string& cause) const {
  // gst-launch hangs after an error that comes before its main loop runs.
  constexpr gint64 kEarliestErrorUs = 150'000;
  constexpr gulong kPollUs = 10'000;
  while (g_get_monotonic_time() < start_us_ + kEarliestErrorUs && !context_.interrupted)
    g_usleep(kPollUs);
  const std::string safe_cause =
      take_string(g_utf8_make_valid(scrub_urls(cause, location_).c_str(), -1));
  const std::string text =
      location_.empty() ? safe_cause : fmt::format("{}: {}", display_name(location_), safe_cause);
  gst_element_message_full_with_details(
      GST_ELEMENT(element_), GST_MESSAGE_ERROR, domain, code, g_utf8_make_valid(text.c_str(), -1),
      nullptr, "hdrvideosrc", "", 0,
      gst_structure_new("details", kCauseDetail, G_TYPE_STRING, safe_cause.c_str(), nullptr));
}

GstFlowReturn VideoSource::create(GstBuffer** buffer) {
  try {
    return produce(buffer);
  } catch (const ReadInterrupted&) {
    reader_.reset();
    if (is_seekable() && position_ns_ > 0) pending_seek_ns_ = position_ns_;
    return GST_FLOW_FLUSHING;
  } catch (const ReadError& error) {
    const auto [domain, code] = error_code(error.kind);
    post_failure(domain, code, error.what());
  } catch (const std::exception& error) {
    post_failure(GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_FAILED, error.what());
  }
  reader_.reset();
  return GST_FLOW_ERROR;
}

GstFlowReturn VideoSource::produce(GstBuffer** buffer) {
  if (!reader_) open();
  Reader& reader = reader_.value();
  if (const auto target_ns = std::exchange(pending_seek_ns_, std::nullopt)) reader.seek(*target_ns);
  const std::optional<SourcePicture> picture = reader.next();
  const int64_t time_ns = picture ? picture->time_ns.value_or(position_ns_) : position_ns_;
  if (!picture || static_cast<GstClockTime>(time_ns) >= stop_ns_) return GST_FLOW_EOS;
  if (!update_caps(picture->format)) {
    context_.throw_if_interrupted();
    return GST_PAD_IS_FLUSHING(element_->srcpad) ? GST_FLOW_FLUSHING : GST_FLOW_NOT_NEGOTIATED;
  }
  update_orientation(picture->orientation);
  if (picture->cue) send_cue(*picture->cue);
  BufferPtr made = to_buffer(*picture, layout_, info_, takes_video_meta_);
  stamp(made.get(), *picture);
  *buffer = made.release();
  return GST_FLOW_OK;
}

void VideoSource::stamp(GstBuffer* buffer, const SourcePicture& picture) {
  if (!picture.time_ns) return;
  int64_t time_ns = *picture.time_ns;
  if (gst_base_src_is_live(element_)) {
    if (!live_offset_ns_) {
      const GstClockTime now_ns = gst_element_get_current_running_time(GST_ELEMENT(element_));
      live_offset_ns_ =
          (GST_CLOCK_TIME_IS_VALID(now_ns) ? static_cast<int64_t>(now_ns) : 0) - time_ns;
    }
    time_ns = std::max<int64_t>(av_sat_add64(time_ns, *live_offset_ns_), 0);
  }
  position_ns_ = av_sat_add64(time_ns, picture.duration_ns.value_or(0));
  // A frame that is already on show when the segment starts is clipped to it.
  GST_BUFFER_PTS(buffer) = std::max<GstClockTime>(time_ns, start_ns_);
  if (picture.duration_ns && static_cast<GstClockTime>(position_ns_) > GST_BUFFER_PTS(buffer))
    GST_BUFFER_DURATION(buffer) = position_ns_ - GST_BUFFER_PTS(buffer);
}

// Once a stream has switched between progressive and interlaced, the buffers' flags tell which.
GstVideoInterlaceMode VideoSource::interlace_mode(const PictureFormat& format) const {
  if (format.scanning == Scanning::single_field) return GST_VIDEO_INTERLACE_MODE_ALTERNATE;
  const bool continues = format_ && format_->scanning != Scanning::single_field &&
                         format_->height_px == format.height_px;
  if (continues &&
      (info_.interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED ||
       format_->scanning != format.scanning || format_->top_field_first != format.top_field_first))
    return GST_VIDEO_INTERLACE_MODE_MIXED;
  return interlace_mode_of(format.scanning);
}

bool VideoSource::update_caps(const PictureFormat& format) {
  if (format_ == format) return true;
  layout_ = pixel_layout(format);
  const GstVideoInterlaceMode mode = interlace_mode(format);
  CapsPtr caps = picture_caps(format, layout_, mode);
  if (mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE) {
    const CapsPtr taken(gst_pad_peer_query_caps(element_->srcpad, caps.get()));
    if (gst_caps_is_empty(taken.get()))
      caps = picture_caps(format, layout_, GST_VIDEO_INTERLACE_MODE_PROGRESSIVE);
  }
  if (!caps_ || !gst_caps_is_equal(caps.get(), caps_.get())) {
    GST_INFO_OBJECT(element_, "%s %s as %" GST_PTR_FORMAT, av_get_pix_fmt_name(format.pixel_format),
                    layout_.needs_repacking ? "is repacked" : "goes out", caps.get());
    caps_ = std::move(caps);
    if (!gst_video_info_from_caps(&info_, caps_.get()) || !gst_base_src_negotiate(element_)) {
      caps_.reset();
      format_.reset();
      return false;
    }
  }
  format_ = format;
  return true;
}

bool VideoSource::negotiate() { return !caps_ || gst_base_src_set_caps(element_, caps_.get()); }

void VideoSource::update_orientation(const std::string& orientation) {
  if (std::exchange(orientation_, orientation) == orientation) return;
  GstTagList* tags = gst_tag_list_new(
      GST_TAG_IMAGE_ORIENTATION, orientation.empty() ? "rotate-0" : orientation.c_str(), nullptr);
  // The base class sends it after the segment. gst_element_send_event would take the state lock.
  GST_ELEMENT_GET_CLASS(element_)->send_event(GST_ELEMENT(element_), gst_event_new_tag(tags));
}

void VideoSource::send_cue(const Cue& cue) {
  GstStructure* fields = gst_structure_new("hdr-cue", "cue", G_TYPE_STRING,
                                           std::string(name_of(cue.kind)).c_str(), nullptr);
  if (!cue.id.empty()) {
    gst_structure_set(fields, "cue-id", G_TYPE_STRING,
                      take_string(g_utf8_make_valid(cue.id.c_str(), -1)).c_str(), nullptr);
  }
  if (cue.planned_duration_ns)
    gst_structure_set(fields, "planned-duration", G_TYPE_UINT64, guint64{*cue.planned_duration_ns},
                      nullptr);
  GST_ELEMENT_GET_CLASS(element_)->send_event(
      GST_ELEMENT(element_), gst_event_new_custom(GST_EVENT_CUSTOM_DOWNSTREAM, fields));
}

bool VideoSource::is_seekable() const {
  const std::lock_guard lock(mutex_);
  return traits_ ? traits_->rereadable : !gst_base_src_is_live(element_);
}

std::optional<bool> VideoSource::answer(GstQuery* query) const {
  std::unique_lock lock(mutex_);
  const SourceTraits traits = traits_.value_or(SourceTraits{});
  lock.unlock();
  GstFormat format = GST_FORMAT_UNDEFINED;
  switch (GST_QUERY_TYPE(query)) {
    case GST_QUERY_URI: {
      const std::string uri = public_uri_of(settings.get().location);
      if (!uri.empty()) gst_query_set_uri(query, uri.c_str());
      return !uri.empty();
    }
    case GST_QUERY_DURATION:
      gst_query_parse_duration(query, &format, nullptr);
      if (format != GST_FORMAT_TIME || !traits.duration_ns) return false;
      gst_query_set_duration(query, format, *traits.duration_ns);
      return true;
    case GST_QUERY_SEEKING:
      gst_query_parse_seeking(query, &format, nullptr, nullptr, nullptr);
      gst_query_set_seeking(query, format, format == GST_FORMAT_TIME && traits.rereadable, 0,
                            traits.duration_ns.value_or(-1));
      return true;
    case GST_QUERY_LATENCY:
      if (!traits.live && !gst_base_src_is_live(element_)) return std::nullopt;
      gst_query_set_latency(query, TRUE, kLiveLatencyNs, GST_CLOCK_TIME_NONE);
      return true;
    default: return std::nullopt;
  }
}

}  // namespace hdrb
