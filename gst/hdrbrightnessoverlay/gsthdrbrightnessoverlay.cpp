/**
 * SECTION:element-hdrbrightnessoverlay
 * @title: hdrbrightnessoverlay
 *
 * Draws the readings of an hdrbrightness before it into the picture: IL, TIL and ILR, their recent
 * history, the jump in progress, and the meter's limits with any breach of them.
 *
 * It blends in the stream's own codes. GStreamer's blender is 8-bit BT.709 and ignores the
 * transfer, so its white would be 10,000 cd/m² in PQ.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 hdrvideosrc location=film.mp4 ! hdrbrightness limits=mean-luminance=5..160 ! \
 *     hdrbrightnessoverlay ! videoconvert ! autovideosink
 * ]|
 */

#include "common/meta.h"
#include "common/plugin.h"
#include "common/template_caps.h"
#include "hdrbrightnessoverlay/blending.h"
#include "hdrbrightnessoverlay/overlay.h"

GST_DEBUG_CATEGORY(hdr_brightness_overlay_debug);

namespace hdrb {

struct OverlayState {
  SharedSettings<OverlaySettings> settings;
  std::optional<Overlay> overlay;
};

}  // namespace hdrb

struct GstHdrBrightnessOverlay {
  GstBaseTransform parent;
  hdrb::OverlayState* state;
};

struct GstHdrBrightnessOverlayClass {
  GstBaseTransformClass parent_class;
};

G_DEFINE_TYPE(GstHdrBrightnessOverlay, gst_hdr_brightness_overlay, GST_TYPE_BASE_TRANSFORM)

namespace {

using hdrb::guarded;
using hdrb::OverlayState;

OverlayState& state_of(gpointer element) {
  return *static_cast<GstHdrBrightnessOverlay*>(element)->state;
}

void set_property(GObject* object, guint id, const GValue* value, GParamSpec* /*spec*/) {
  guarded(object, [&] { hdrb::overlay_properties().set(state_of(object).settings, id, value); });
}

void get_property(GObject* object, guint id, GValue* value, GParamSpec* /*spec*/) {
  guarded(object, [&] { hdrb::overlay_properties().get(state_of(object).settings, id, value); });
}

void finalize(GObject* object) {
  delete &state_of(object);
  G_OBJECT_CLASS(gst_hdr_brightness_overlay_parent_class)->finalize(object);
}

gboolean start(GstBaseTransform* element) {
  return guarded(element, [&] { state_of(element).overlay.emplace(element); });
}

gboolean stop(GstBaseTransform* element) {
  state_of(element).overlay.reset();
  return TRUE;
}

gboolean set_caps(GstBaseTransform* element, GstCaps* caps, GstCaps* /*same*/) {
  return guarded(element, [&] { state_of(element).overlay.value().set_caps(caps); });
}

gboolean sink_event(GstBaseTransform* element, GstEvent* event) {
  if (GST_EVENT_IS_SERIALIZED(event))
    guarded(element, [&] { state_of(element).overlay.value().handle_event(event); });
  return GST_BASE_TRANSFORM_CLASS(gst_hdr_brightness_overlay_parent_class)
      ->sink_event(element, event);
}

GstFlowReturn submit_input_buffer(GstBaseTransform* element, gboolean discont, GstBuffer* buffer) {
  return hdrb::submit_after_caps(gst_hdr_brightness_overlay_parent_class, element, discont, buffer);
}

GstFlowReturn transform_ip(GstBaseTransform* element, GstBuffer* buffer) {
  OverlayState& state = state_of(element);
  return guarded(element, [&] { state.overlay.value().draw(state.settings.get(), buffer); })
             ? GST_FLOW_OK
             : GST_FLOW_ERROR;
}

gboolean plugin_init(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(hdr_brightness_overlay_debug, "hdrbrightnessoverlay", 0,
                          "The HDR brightness overlay");
  hdrb::register_meta();
  return gst_element_register(plugin, "hdrbrightnessoverlay", GST_RANK_NONE,
                              gst_hdr_brightness_overlay_get_type());
}

}  // namespace

static void gst_hdr_brightness_overlay_class_init(GstHdrBrightnessOverlayClass* klass) {
  GObjectClass* object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  hdrb::overlay_properties().install(object_class);

  GstElementClass* element_class = GST_ELEMENT_CLASS(klass);
  gst_element_class_set_static_metadata(
      element_class, "HDR brightness overlay", "Filter/Editor/Video",
      "Draws IL, TIL and ILR into the picture", hdrb::kElementAuthor);
  const hdrb::CapsPtr caps = hdrb::raw_video_caps(hdrb::can_blend_into);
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

static void gst_hdr_brightness_overlay_init(GstHdrBrightnessOverlay* self) {
  self->state = new OverlayState;
}

HDRB_PLUGIN_DEFINE(hdrbrightnessoverlay, "Draws HDR brightness meters into video", plugin_init)
