/**
 * SECTION:element-hdrconvert
 * @title: hdrconvert
 *
 * Converts SDR, HLG or PQ video to BT.2020 PQ or HLG, by the display-light method of Report ITU-R
 * BT.2408. The downstream caps choose the transfer; where they leave it open, HDR keeps its own and
 * SDR becomes PQ. The output's caps stay the same when the input's signal or format changes. After
 * hdrbrightness it follows that element's overrides, such as `transfer`.
 *
 * With `max-jump` it dims the picture where it would jump too far above the viewer's adaptation,
 * and posts these element messages:
 *
 * * `hdrconvert-softening` as it takes hold, with `stream-time`, `timecode` and `gain`
 * * `hdrconvert-softening-end` as it lets go, with those, `lowest-gain` and `softening-duration`
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 hdrvideosrc location=advert.mp4 ! hdrconvert ! \
 *     video/x-raw,colorimetry=bt2100-hlg ! x265enc ! h265parse ! matroskamux ! \
 *     filesink location=advert-hlg.mkv
 * ]|
 */

#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>
#include <gst/video/gstvideofilter.h>

#include <atomic>
#include <utility>

#include "common/meta.h"
#include "common/plugin.h"
#include "common/template_caps.h"
#include "hdrconvert/buffer_converter.h"
#include "hdrconvert/convert_caps.h"

GST_DEBUG_CATEGORY(hdr_convert_debug);

namespace hdrb {

struct ConvertState {
  SharedSettings<ConvertSettings> settings;
  std::atomic<double> applied_gain_stops = 0.0;
  std::optional<BufferConverter> converter;
};

}  // namespace hdrb

// A GstVideoFilter for its buffer pools. It makes its own output, since only a frame's level may
// tell whether that frame can pass untouched.
struct GstHdrConvert {
  GstVideoFilter parent;
  hdrb::ConvertState* state;
};

struct GstHdrConvertClass {
  GstVideoFilterClass parent_class;
};

G_DEFINE_TYPE(GstHdrConvert, gst_hdr_convert, GST_TYPE_VIDEO_FILTER)

namespace hdrb {
namespace {

// Downstream has no buffer to give, as when it is flushing.
struct NoOutputBuffer {
  GstFlowReturn flow;
};

ConvertState& state_of(gpointer element) { return *static_cast<GstHdrConvert*>(element)->state; }

GstBaseTransformClass& base_class() {
  return *GST_BASE_TRANSFORM_CLASS(gst_hdr_convert_parent_class);
}

guint applied_gain_id() { return convert_properties().size() + 1; }

void set_property(GObject* object, guint id, const GValue* value, GParamSpec* /*spec*/) {
  guarded(object, [&] { convert_properties().set(state_of(object).settings, id, value); });
}

void get_property(GObject* object, guint id, GValue* value, GParamSpec* /*spec*/) {
  if (id == applied_gain_id())
    return g_value_set_double(value, state_of(object).applied_gain_stops);
  guarded(object, [&] { convert_properties().get(state_of(object).settings, id, value); });
}

void finalize(GObject* object) {
  delete &state_of(object);
  G_OBJECT_CLASS(gst_hdr_convert_parent_class)->finalize(object);
}

gboolean start(GstBaseTransform* element) {
  state_of(element).applied_gain_stops = 0.0;
  return guarded(element, [&] { state_of(element).converter.emplace(GST_ELEMENT(element)); });
}

gboolean stop(GstBaseTransform* element) {
  state_of(element).converter.reset();
  return TRUE;
}

GstCaps* transform_caps(GstBaseTransform* /*element*/, GstPadDirection direction, GstCaps* caps,
                        GstCaps* filter) {
  return convertible_caps(direction, caps, filter).release();
}

GstCaps* fixate_caps(GstBaseTransform* element, GstPadDirection direction, GstCaps* caps,
                     GstCaps* others) {
  if (direction != GST_PAD_SINK) return gst_caps_fixate(others);
  const CapsPtr offered(others);
  const CapsPtr writable(gst_pad_get_pad_template_caps(element->srcpad));
  const CapsPtr allowed(gst_caps_intersect_full(others, writable.get(), GST_CAPS_INTERSECT_FIRST));
  const CapsPtr current(gst_pad_get_current_caps(element->srcpad));
  CapsPtr chosen(gst_caps_new_empty());
  if (!gst_caps_is_empty(allowed.get()))
    guarded(element, [&] { chosen = choose_output_caps(caps, allowed.get(), current.get()); });
  return chosen.release();
}

gboolean set_info(GstVideoFilter* element, GstCaps* input, GstVideoInfo* /*input_info*/,
                  GstCaps* output, GstVideoInfo* /*output_info*/) {
  return guarded(element, [&] { state_of(element).converter.value().set_caps(input, output); });
}

gboolean decide_allocation(GstBaseTransform* element, GstQuery* query) {
  const bool reads = gst_query_find_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
  return guarded(
             element,
             [&] { state_of(element).converter.value().set_downstream_reads_video_meta(reads); }) &&
         base_class().decide_allocation(element, query);
}

// Everything passes that describes neither the old picture's light nor its memory.
gboolean transform_meta(GstBaseTransform* /*element*/, GstBuffer* /*output*/, GstMeta* meta,
                        GstBuffer* /*input*/) {
  const GType api = meta->info->api;
  return meta->info != gst_meta_get_info(GST_HDR_BRIGHTNESS_META_NAME) &&
         api != GST_VIDEO_CROP_META_API_TYPE && api != GST_PARENT_BUFFER_META_API_TYPE &&
         !gst_meta_api_type_has_tag(api, g_quark_from_string(GST_META_TAG_VIDEO_COLORSPACE_STR));
}

gboolean sink_event(GstBaseTransform* element, GstEvent* event) {
  if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP || GST_EVENT_TYPE(event) == GST_EVENT_EOS)
    guarded(element, [&] { state_of(element).converter.value().restart_softening(); });
  return base_class().sink_event(element, event);
}

GstFlowReturn submit_input_buffer(GstBaseTransform* element, gboolean discont, GstBuffer* buffer) {
  return submit_after_caps(gst_hdr_convert_parent_class, element, discont, buffer);
}

BufferPtr allocate_output(GstBaseTransform* element, GstBuffer* input) {
  GstBuffer* output = nullptr;
  const GstFlowReturn flow = base_class().prepare_output_buffer(element, input, &output);
  if (flow != GST_FLOW_OK) throw NoOutputBuffer{flow};
  return BufferPtr(output);
}

GstFlowReturn generate_output(GstBaseTransform* element, GstBuffer** output) {
  const BufferPtr input(std::exchange(element->queued_buf, nullptr));
  *output = nullptr;
  if (!input) return GST_FLOW_OK;
  ConvertState& state = state_of(element);
  GstFlowReturn flow = GST_FLOW_ERROR;
  guarded(element, [&] {
    const FrameTime time = frame_time(input.get(), element->segment);
    if (time.stream_time_ns != kNoTime)
      gst_object_sync_values(GST_OBJECT(element), time.stream_time_ns);
    try {
      BufferConverter::Output converted =
          state.converter.value().convert(state.settings.get(), input.get(), time,
                                          [&] { return allocate_output(element, input.get()); });
      state.applied_gain_stops = converted.gain_stops;
      *output = converted.buffer.release();
      flow = GST_FLOW_OK;
    } catch (const NoOutputBuffer& refusal) {
      flow = refusal.flow;
    }
  });
  return flow;
}

gboolean plugin_init(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(hdr_convert_debug, "hdrconvert", 0, "HDR converter");
  return gst_element_register(plugin, "hdrconvert", GST_RANK_NONE, gst_hdr_convert_get_type());
}

}  // namespace
}  // namespace hdrb

static void gst_hdr_convert_class_init(GstHdrConvertClass* klass) {
  GObjectClass* object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = hdrb::set_property;
  object_class->get_property = hdrb::get_property;
  object_class->finalize = hdrb::finalize;
  hdrb::convert_properties().install(object_class);
  g_object_class_install_property(
      object_class, hdrb::applied_gain_id(),
      g_param_spec_double("applied-gain", "Applied gain",
                          "The last frame's whole gain, with any softening, in stops", -G_MAXDOUBLE,
                          G_MAXDOUBLE, 0.0, hdrb::kResultProperty));

  GstElementClass* element_class = GST_ELEMENT_CLASS(klass);
  gst_element_class_set_static_metadata(
      element_class, "HDR converter", "Filter/Converter/Video",
      "Converts SDR, HLG or PQ video to PQ or HLG at the right level, and softens jumps",
      hdrb::kElementAuthor);
  hdrb::add_pad_templates(element_class, hdrb::raw_video_caps(hdrb::can_unpack),
                          hdrb::raw_video_caps(hdrb::is_hdr_output_format));

  GstBaseTransformClass* transform_class = GST_BASE_TRANSFORM_CLASS(klass);
  transform_class->start = hdrb::start;
  transform_class->stop = hdrb::stop;
  transform_class->transform_caps = hdrb::transform_caps;
  transform_class->fixate_caps = hdrb::fixate_caps;
  transform_class->decide_allocation = hdrb::decide_allocation;
  transform_class->transform_meta = hdrb::transform_meta;
  transform_class->sink_event = hdrb::sink_event;
  transform_class->submit_input_buffer = hdrb::submit_input_buffer;
  transform_class->generate_output = hdrb::generate_output;
  transform_class->transform_ip = nullptr;
  GST_VIDEO_FILTER_CLASS(klass)->set_info = hdrb::set_info;
}

static void gst_hdr_convert_init(GstHdrConvert* self) {
  self->state = new hdrb::ConvertState;
  gst_base_transform_set_qos_enabled(GST_BASE_TRANSFORM(self), FALSE);
}

HDRB_PLUGIN_DEFINE(hdrconvert, "Converts video to PQ or HLG", hdrb::plugin_init)
