#include "common/structures.h"

#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>

#include "common/video_stream.h"
#include "record/timecode.h"

namespace hdrb {
namespace {

constexpr const char* kSignalField = "signal";

struct StructureSetter {
  GstStructure* structure;
  const char* name;

  void operator()(bool value) const {
    gst_structure_set(structure, name, G_TYPE_BOOLEAN, gboolean{value}, nullptr);
  }
  void operator()(int value) const {
    gst_structure_set(structure, name, G_TYPE_INT, value, nullptr);
  }
  void operator()(uint64_t value) const {
    gst_structure_set(structure, name, G_TYPE_UINT64, value, nullptr);
  }
  void operator()(double value) const {
    gst_structure_set(structure, name, G_TYPE_DOUBLE, value, nullptr);
  }
  void operator()(const std::string& value) const {
    gst_structure_set(structure, name, G_TYPE_STRING, value.c_str(), nullptr);
  }
  // No message has nested fields.
  void operator()(const Fields& /*value*/) const {}
  void operator()(const List& /*value*/) const {}
};

void set_fields(GstStructure* structure, const Fields& fields) {
  for (const Field& field : fields)
    std::visit(StructureSetter{structure, field.name.c_str()}, field.value);
}

}  // namespace

StructurePtr to_structure(const char* name, const Fields& fields) {
  StructurePtr structure(gst_structure_new_empty(name));
  set_fields(structure.get(), fields);
  return structure;
}

Fields to_fields(const GstStructure* structure) {
  Fields fields;
  for (int i = 0; i < gst_structure_n_fields(structure); ++i) {
    const char* name = gst_structure_nth_field_name(structure, i);
    const GValue* value = gst_structure_get_value(structure, name);
    switch (G_VALUE_TYPE(value)) {
      case G_TYPE_BOOLEAN: fields.emplace_back(name, g_value_get_boolean(value) != FALSE); break;
      case G_TYPE_INT: fields.emplace_back(name, g_value_get_int(value)); break;
      case G_TYPE_UINT64: fields.emplace_back(name, uint64_t{g_value_get_uint64(value)}); break;
      case G_TYPE_DOUBLE: fields.emplace_back(name, g_value_get_double(value)); break;
      case G_TYPE_STRING: fields.emplace_back(name, take_string(g_value_dup_string(value))); break;
      default: break;
    }
  }
  return fields;
}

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
