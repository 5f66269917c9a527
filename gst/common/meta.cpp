#include "common/meta.h"

#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>

#include "common/structures.h"
#include "common/video_stream.h"
#include "record/fields.h"
#include "record/timecode.h"

namespace hdrb {
namespace {

constexpr const char* kSignalField = "signal";

}  // namespace

void register_meta() {
  // It has no tags, so scalers and converters pass it on. It still describes the measured picture.
  std::array<const gchar*, 1> tags{};
  if (gst_meta_get_info(GST_HDR_BRIGHTNESS_META_NAME) == nullptr) {
    gst_meta_register_custom(GST_HDR_BRIGHTNESS_META_NAME, tags.data(), nullptr, nullptr, nullptr);
  }
}

StructurePtr signal_structure(const Conditions& conditions) {
  return to_structure("hdrbrightness-signal", conditions_fields(conditions));
}

void attach_meta(GstBuffer* buffer, const Reading& reading, const GstStructure* signal) {
  GstCustomMeta* meta = gst_buffer_get_custom_meta(buffer, GST_HDR_BRIGHTNESS_META_NAME);
  if (meta == nullptr) meta = gst_buffer_add_custom_meta(buffer, GST_HDR_BRIGHTNESS_META_NAME);
  GstStructure* structure = gst_custom_meta_get_structure(meta);
  gst_structure_remove_all_fields(structure);
  set_fields(structure, meta_fields(reading));
  gst_structure_set(structure, kSignalField, GST_TYPE_STRUCTURE, signal, nullptr);
}

void note_signal_was_mapped(GstBuffer* buffer) {
  std::optional<Conditions> conditions = conditions_from_meta(buffer);
  if (!conditions) return;
  conditions->caps_colorimetry = kMappedColorimetry;
  GstCustomMeta* meta = gst_buffer_get_custom_meta(buffer, GST_HDR_BRIGHTNESS_META_NAME);
  gst_structure_set(gst_custom_meta_get_structure(meta), kSignalField, GST_TYPE_STRUCTURE,
                    signal_structure(*conditions).get(), nullptr);
}

std::optional<Reading> reading_from_meta(GstBuffer* buffer) {
  const GstStructure* meta = gst_buffer_get_hdr_brightness_structure(buffer);
  if (meta == nullptr) return std::nullopt;
  return reading_from_fields(to_fields(meta));
}

std::optional<Conditions> conditions_from_meta(GstBuffer* buffer) {
  const GstStructure* meta = gst_buffer_get_hdr_brightness_structure(buffer);
  const GValue* signal = meta != nullptr ? gst_structure_get_value(meta, kSignalField) : nullptr;
  if (signal == nullptr || !GST_VALUE_HOLDS_STRUCTURE(signal)) return std::nullopt;
  return conditions_from_fields(to_fields(gst_value_get_structure(signal)));
}

FrameTime frame_time(GstBuffer* buffer, const GstSegment& segment) {
  static_assert(GST_CLOCK_TIME_NONE == kNoTime);
  FrameTime time{.timestamp_ns = GST_BUFFER_PTS(buffer),
                 .duration_ns = GST_BUFFER_DURATION(buffer),
                 .corrupt = GST_BUFFER_FLAG_IS_SET(buffer, GST_BUFFER_FLAG_CORRUPTED)};
  if (const GstVideoTimeCodeMeta* meta = gst_buffer_get_video_time_code_meta(buffer)) {
    const GstVideoTimeCode& code = meta->tc;
    time.timecode =
        timecode_text({code.hours, code.minutes, code.seconds, code.frames,
                       (code.config.flags & GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME) != 0});
  }
  if (const GstStructure* measured = gst_buffer_get_hdr_brightness_structure(buffer))
    gst_structure_get_uint64(measured, "utc", &time.utc_ns);
  if (segment.format == GST_FORMAT_TIME) {
    time.stream_time_ns = gst_segment_to_stream_time(&segment, GST_FORMAT_TIME, time.timestamp_ns);
    time.running_time_ns =
        gst_segment_to_running_time(&segment, GST_FORMAT_TIME, time.timestamp_ns);
  }
  return time;
}

}  // namespace hdrb
