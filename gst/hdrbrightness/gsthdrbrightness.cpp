/**
 * SECTION:element-hdrbrightness
 * @title: hdrbrightness
 *
 * Measures the brightness of raw video by ITU-R BT.2163, and passes the video on unchanged. Every
 * buffer gets a GstHdrBrightnessMeta. The element posts these element messages:
 *
 * * `hdrbrightness`: for each frame or interval, with `il`, `til`, `ilr`, `mean-luminance`,
 *   `max-rgb` and the frame's times.
 * * `hdrbrightness-jump`: as a jump begins, with `direction` and `stops`.
 * * `hdrbrightness-jump-end`: as it ends, with `peak-stops`, `jump-duration` and `kind`.
 * * `hdrbrightness-limit`: as a breach of one of the `limits` begins to count, and as it ends.
 * * `hdrbrightness-gap`: at the first frame after more than a second without video.
 * * `hdrbrightness-shot`: as a shot ends, if `shots` is on.
 * * `hdrbrightness-junction`: some seconds after an item begins, with its `cue`, `peak-stops` and
 *   whether it is `flagged`. An item begins at an `hdr-cue` event, or at the `junction` signal.
 * * `hdrbrightness-item`: as an item ends, with its summary.
 * * `hdrbrightness-summary`: the whole programme, before EOS.
 *
 * docs/reference.md explains every field.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 -m hdrvideosrc location=film.mp4 ! hdrbrightness ! fakesink
 * ]|
 */

#include "common/meta.h"
#include "common/plugin.h"
#include "common/template_caps.h"
#include "hdrbrightness/debug.h"
#include "hdrbrightness/meter_element.h"

GST_DEBUG_CATEGORY(hdr_brightness_debug);

// Not a GstVideoFilter: that drops late frames, and maps for writing, which copies after a tee.
struct GstHdrBrightness {
  GstBaseTransform parent;
  hdrb::MeterElement* meter;
};

struct GstHdrBrightnessClass {
  GstBaseTransformClass parent_class;
};

G_DEFINE_TYPE(GstHdrBrightness, gst_hdr_brightness, GST_TYPE_BASE_TRANSFORM)

namespace {

using hdrb::guarded;

hdrb::MeterElement& meter_of(gpointer element) {
  return *static_cast<GstHdrBrightness*>(element)->meter;
}

guint summary_property_id() { return hdrb::meter_properties().size() + 1; }
guint instruction_set_property_id() { return hdrb::meter_properties().size() + 2; }

void set_property(GObject* object, guint id, const GValue* value, GParamSpec* /*spec*/) {
  guarded(object, [&] { hdrb::meter_properties().set(meter_of(object).properties, id, value); });
}

void get_property(GObject* object, guint id, GValue* value, GParamSpec* /*spec*/) {
  guarded(object, [&] {
    if (id == summary_property_id()) {
      g_value_take_boxed(value, meter_of(object).summary().release());
    } else if (id == instruction_set_property_id()) {
      g_value_set_string(value, hdrb::name_of(hdrb::chosen_instruction_set()));
    } else {
      hdrb::meter_properties().get(meter_of(object).properties, id, value);
    }
  });
}

void finalize(GObject* object) {
  delete &meter_of(object);
  G_OBJECT_CLASS(gst_hdr_brightness_parent_class)->finalize(object);
}

gboolean start(GstBaseTransform* element) {
  bool started = false;
  guarded(element, [&] { started = meter_of(element).start(); });
  return started;
}

gboolean stop(GstBaseTransform* element) {
  return guarded(element, [&] { meter_of(element).stop(); });
}

gboolean set_caps(GstBaseTransform* element, GstCaps* caps, GstCaps* /*same*/) {
  return guarded(element, [&] { meter_of(element).set_caps(caps); });
}

gboolean sink_event(GstBaseTransform* element, GstEvent* event) {
  guarded(element, [&] {
    if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_STOP)
      meter_of(element).restart(hdrb::Restart::seek);
    if (GST_EVENT_TYPE(event) == GST_EVENT_STREAM_START) meter_of(element).note_new_stream();
    if (GST_EVENT_TYPE(event) == GST_EVENT_CUSTOM_DOWNSTREAM) meter_of(element).note_cue(event);
    if (GST_EVENT_TYPE(event) == GST_EVENT_EOS) meter_of(element).end_stream();
  });
  return GST_BASE_TRANSFORM_CLASS(gst_hdr_brightness_parent_class)->sink_event(element, event);
}

GstFlowReturn submit_input_buffer(GstBaseTransform* element, gboolean discont, GstBuffer* buffer) {
  return hdrb::submit_after_caps(gst_hdr_brightness_parent_class, element, discont, buffer);
}

GstFlowReturn transform_ip(GstBaseTransform* element, GstBuffer* buffer) {
  bool processed = false;
  guarded(element, [&] { processed = meter_of(element).process(buffer); });
  return processed ? GST_FLOW_OK : GST_FLOW_ERROR;
}

void reset(GstElement* element) {
  guarded(element, [&] { meter_of(element).restart(hdrb::Restart::reset); });
}

void end_programme(GstElement* element) {
  guarded(element, [&] { meter_of(element).end_programme(); });
}

void junction(GstElement* element, const gchar* name) {
  guarded(element, [&] { meter_of(element).begin_item(name); });
}

template <class Handler, class... Types>
void add_action(GstHdrBrightnessClass* klass, const char* name, Handler handler,
                Types... parameters) {
  g_signal_new_class_handler(name, G_TYPE_FROM_CLASS(klass),
                             static_cast<GSignalFlags>(G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION),
                             G_CALLBACK(handler), nullptr, nullptr, nullptr, G_TYPE_NONE,
                             sizeof...(Types), parameters...);
}

gboolean plugin_init(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(hdr_brightness_debug, "hdrbrightness", 0, "HDR brightness meter");
  hdrb::register_meta();
  return gst_element_register(plugin, "hdrbrightness", GST_RANK_NONE,
                              gst_hdr_brightness_get_type());
}

}  // namespace

static void gst_hdr_brightness_class_init(GstHdrBrightnessClass* klass) {
  GObjectClass* object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  hdrb::meter_properties().install(object_class);
  g_object_class_install_property(
      object_class, summary_property_id(),
      g_param_spec_boxed("summary", "Summary", "The summary of the programme so far",
                         GST_TYPE_STRUCTURE, hdrb::kResultProperty));
  g_object_class_install_property(
      object_class, instruction_set_property_id(),
      g_param_spec_string("instruction-set", "Instruction set", "The SIMD instruction set in use",
                          nullptr, hdrb::kResultProperty));
  add_action(klass, "reset", reset);
  add_action(klass, "end-programme", end_programme);
  add_action(klass, "junction", junction, G_TYPE_STRING);

  GstElementClass* element_class = GST_ELEMENT_CLASS(klass);
  gst_element_class_set_static_metadata(
      element_class, "HDR brightness meter", "Filter/Analyzer/Video",
      "Measures IL, TIL and ILR by ITU-R BT.2163", hdrb::kElementAuthor);
  const hdrb::CapsPtr caps = hdrb::raw_video_caps(hdrb::can_unpack);
  hdrb::add_pad_templates(element_class, caps, caps);

  GstBaseTransformClass* transform_class = GST_BASE_TRANSFORM_CLASS(klass);
  transform_class->start = start;
  transform_class->stop = stop;
  transform_class->set_caps = set_caps;
  transform_class->sink_event = sink_event;
  transform_class->submit_input_buffer = submit_input_buffer;
  transform_class->prepare_output_buffer = hdrb::prepare_shared_output;
  transform_class->transform_ip = transform_ip;
}

static void gst_hdr_brightness_init(GstHdrBrightness* self) {
  self->meter = new hdrb::MeterElement(&self->parent);
  gst_base_transform_set_gap_aware(&self->parent, TRUE);  // or the flag would be cleared
}

HDRB_PLUGIN_DEFINE(hdrbrightness, "Measures the brightness of HDR video", plugin_init)
