/**
 * SECTION:element-hdrdisplaymap
 * @title: hdrdisplaymap
 *
 * Converts PQ or HLG video for a given screen. It rolls off the light that the screen cannot
 * show, and gives each pixel the screen's nearest code. It dithers where the screen's steps are
 * coarser than the source's, and smooths contours where they are finer. After hdrbrightness it
 * follows that element's overrides, such as `transfer`. It posts no element messages.
 *
 * The method is described in patent EP 2 788 855; -Ddisplaymap=false leaves this plugin out.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 hdrvideosrc location=film.mp4 ! hdrdisplaymap ! videoconvert ! autovideosink
 * ]|
 */

#include <gst/video/gstvideofilter.h>

#include "common/converted_output.h"
#include "common/plugin.h"
#include "common/template_caps.h"
#include "hdrdisplaymap/buffer_mapper.h"

GST_DEBUG_CATEGORY(hdr_display_map_debug);

namespace hdrb {

struct MapState {
  SharedSettings<MapSettings> settings;
  std::optional<BufferMapper> mapper;
};

}  // namespace hdrb

// A GstVideoFilter for its buffer pools; it does its own mapping, which checks the buffer first.
struct GstHdrDisplayMap {
  GstVideoFilter parent;
  hdrb::MapState* state;
};

struct GstHdrDisplayMapClass {
  GstVideoFilterClass parent_class;
};

G_DEFINE_TYPE(GstHdrDisplayMap, gst_hdr_display_map, GST_TYPE_VIDEO_FILTER)

namespace {

using hdrb::guarded;
using hdrb::MapState;

MapState& state_of(gpointer element) { return *static_cast<GstHdrDisplayMap*>(element)->state; }

void set_property(GObject* object, guint id, const GValue* value, GParamSpec* spec) {
  guarded(object, [&] { hdrb::map_properties().set(state_of(object).settings, id, value); });
  if (g_str_equal(spec->name, "curve") || g_str_equal(spec->name, "bits"))
    gst_base_transform_reconfigure_src(GST_BASE_TRANSFORM(object));
}

void get_property(GObject* object, guint id, GValue* value, GParamSpec* /*spec*/) {
  guarded(object, [&] { hdrb::map_properties().get(state_of(object).settings, id, value); });
}

void finalize(GObject* object) {
  delete &state_of(object);
  G_OBJECT_CLASS(gst_hdr_display_map_parent_class)->finalize(object);
}

gboolean stop(GstBaseTransform* element) {
  GST_CAT_INFO_OBJECT(hdr_display_map_debug, element, "stopped");
  state_of(element).mapper.reset();
  return TRUE;
}

GstCaps* transform_caps(GstBaseTransform* element, GstPadDirection direction, GstCaps* caps,
                        GstCaps* filter) {
  hdrb::CapsPtr other(gst_caps_new_empty());
  guarded(element, [&] {
    other = hdrb::converted_caps(direction, caps, filter,
                                 hdrb::output_choice(state_of(element).settings.get()));
  });
  return other.release();
}

gboolean set_info(GstVideoFilter* element, GstCaps* input, GstVideoInfo* /*input_info*/,
                  GstCaps* output, GstVideoInfo* /*output_info*/) {
  return guarded(element,
                 [&] { state_of(element).mapper.emplace(GST_ELEMENT(element), input, output); });
}

GstFlowReturn submit_input_buffer(GstBaseTransform* element, gboolean discont, GstBuffer* buffer) {
  return hdrb::submit_after_caps(gst_hdr_display_map_parent_class, element, discont, buffer);
}

GstFlowReturn transform(GstBaseTransform* element, GstBuffer* input, GstBuffer* output) {
  MapState& state = state_of(element);
  return guarded(element, [&] { state.mapper.value().map(state.settings.get(), input, output); })
             ? GST_FLOW_OK
             : GST_FLOW_ERROR;
}

gboolean plugin_init(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(hdr_display_map_debug, "hdrdisplaymap", 0, "HDR display mapper");
  return gst_element_register(plugin, "hdrdisplaymap", GST_RANK_NONE,
                              gst_hdr_display_map_get_type());
}

}  // namespace

static void gst_hdr_display_map_class_init(GstHdrDisplayMapClass* klass) {
  GObjectClass* object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  hdrb::map_properties().install(object_class);

  GstElementClass* element_class = GST_ELEMENT_CLASS(klass);
  gst_element_class_set_static_metadata(
      element_class, "HDR display mapper", "Filter/Converter/Video",
      "Converts PQ or HLG video for a given screen", hdrb::kElementAuthor);
  hdrb::add_pad_templates(element_class, hdrb::raw_video_caps(hdrb::can_unpack),
                          hdrb::raw_video_caps(hdrb::can_write));

  GstBaseTransformClass* transform_class = GST_BASE_TRANSFORM_CLASS(klass);
  transform_class->stop = stop;
  transform_class->transform_caps = transform_caps;
  transform_class->fixate_caps = hdrb::fixate_in_own_order;
  transform_class->submit_input_buffer = submit_input_buffer;
  transform_class->transform = transform;
  transform_class->transform_ip = nullptr;
  GST_VIDEO_FILTER_CLASS(klass)->set_info = set_info;
}

static void gst_hdr_display_map_init(GstHdrDisplayMap* self) {
  self->state = new MapState;
  gst_base_transform_set_qos_enabled(GST_BASE_TRANSFORM(self), FALSE);
}

HDRB_PLUGIN_DEFINE(hdrdisplaymap, "Converts HDR video for a given screen", plugin_init)
