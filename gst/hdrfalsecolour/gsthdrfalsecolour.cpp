/**
 * SECTION:element-hdrfalsecolour
 * @title: hdrfalsecolour
 *
 * Paints each pixel by its luminance, and outputs SDR. Ordinary levels are grey. Colours mark
 * black, 18% grey, reference white and three ranges of highlights, so the same light has the same
 * colour in PQ, HLG and SDR. After hdrbrightness it follows that element's overrides, such as
 * `transfer`, and it keeps the meta for hdrbrightnessoverlay.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 hdrvideosrc location=film.mp4 ! hdrbrightness ! hdrfalsecolour ! \
 *     hdrbrightnessoverlay ! videoconvert ! autovideosink
 * ]|
 */

#include <fmt/format.h>
#include <gst/video/gstvideofilter.h>

#include <atomic>
#include <optional>
#include <stdexcept>
#include <string>

#include "common/converted_output.h"
#include "common/plugin.h"
#include "common/template_caps.h"
#include "hdrfalsecolour/buffer_painter.h"

GST_DEBUG_CATEGORY(hdr_false_colour_debug);

namespace hdrb {

struct FalseColourState {
  SharedSettings<FalseColourSettings> settings;
  std::atomic<bool> started = false;
  std::optional<BufferPainter> painter;
};

}  // namespace hdrb

struct GstHdrFalseColour {
  GstVideoFilter parent;  // for its buffer pools
  hdrb::FalseColourState* state;
};

struct GstHdrFalseColourClass {
  GstVideoFilterClass parent_class;
};

G_DEFINE_TYPE(GstHdrFalseColour, gst_hdr_false_colour, GST_TYPE_VIDEO_FILTER)

namespace {

using hdrb::FalseColourState;
using hdrb::guarded;

FalseColourState& state_of(gpointer element) {
  return *static_cast<GstHdrFalseColour*>(element)->state;
}

std::optional<std::string> error_in_levels(const std::string& levels) {
  try {
    hdrb::parse_levels(levels);
    return std::nullopt;
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

void set_property(GObject* object, guint id, const GValue* value, GParamSpec* spec) {
  guarded(object, [&] {
    FalseColourState& state = state_of(object);
    // A typing error must not stop a running stream.
    const std::optional<std::string> fault =
        state.started && g_str_equal(spec->name, "levels")
            ? error_in_levels(hdrb::take_string(g_value_dup_string(value)))
            : std::nullopt;
    if (!fault) return hdrb::false_colour_properties().set(state.settings, id, value);
    hdrb::post_warning(GST_ELEMENT(object),
                       {fmt::format("{}. The earlier ones stay in use.", *fault), {"levels"}},
                       GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS);
  });
}

void get_property(GObject* object, guint id, GValue* value, GParamSpec* /*spec*/) {
  guarded(object,
          [&] { hdrb::false_colour_properties().get(state_of(object).settings, id, value); });
}

void finalize(GObject* object) {
  delete &state_of(object);
  G_OBJECT_CLASS(gst_hdr_false_colour_parent_class)->finalize(object);
}

gboolean start(GstBaseTransform* element) {
  FalseColourState& state = state_of(element);
  guarded(element, [&] {
    if (const std::optional<std::string> fault = error_in_levels(state.settings.get().levels)) {
      return hdrb::post_error(GST_ELEMENT(element), GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS,
                              *fault);
    }
    state.painter.emplace(GST_ELEMENT(element));
    state.started = true;
  });
  return state.started;
}

gboolean stop(GstBaseTransform* element) {
  state_of(element).started = false;
  state_of(element).painter.reset();
  return TRUE;
}

GstCaps* transform_caps(GstBaseTransform* /*element*/, GstPadDirection direction, GstCaps* caps,
                        GstCaps* filter) {
  return hdrb::converted_caps(direction, caps, filter, {}).release();
}

gboolean set_info(GstVideoFilter* element, GstCaps* input, GstVideoInfo* /*input_info*/,
                  GstCaps* output, GstVideoInfo* /*output_info*/) {
  return guarded(element, [&] { state_of(element).painter.value().set_caps(input, output); });
}

gboolean sink_event(GstBaseTransform* element, GstEvent* event) {
  if (GST_EVENT_IS_SERIALIZED(event))
    guarded(element, [&] { state_of(element).painter.value().handle_event(event); });
  return GST_BASE_TRANSFORM_CLASS(gst_hdr_false_colour_parent_class)->sink_event(element, event);
}

GstFlowReturn submit_input_buffer(GstBaseTransform* element, gboolean discont, GstBuffer* buffer) {
  return hdrb::submit_after_caps(gst_hdr_false_colour_parent_class, element, discont, buffer);
}

GstFlowReturn transform(GstBaseTransform* element, GstBuffer* input, GstBuffer* output) {
  FalseColourState& state = state_of(element);
  const bool painted =
      guarded(element, [&] { state.painter.value().paint(state.settings.get(), input, output); });
  return painted ? GST_FLOW_OK : GST_FLOW_ERROR;
}

gboolean plugin_init(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(hdr_false_colour_debug, "hdrfalsecolour", 0, "False colour");
  return gst_element_register(plugin, "hdrfalsecolour", GST_RANK_NONE,
                              gst_hdr_false_colour_get_type());
}

}  // namespace

static void gst_hdr_false_colour_class_init(GstHdrFalseColourClass* klass) {
  GObjectClass* object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  hdrb::false_colour_properties().install(object_class);

  gst_element_class_set_static_metadata(
      GST_ELEMENT_CLASS(klass), "HDR false colour", "Filter/Effect/Converter/Video",
      "Paints PQ, HLG or SDR video by its luminance", hdrb::kElementAuthor);
  hdrb::add_pad_templates(GST_ELEMENT_CLASS(klass), hdrb::raw_video_caps(hdrb::can_unpack),
                          hdrb::raw_video_caps(hdrb::can_write));

  GstBaseTransformClass* transform_class = GST_BASE_TRANSFORM_CLASS(klass);
  transform_class->start = start;
  transform_class->stop = stop;
  transform_class->transform_caps = transform_caps;
  transform_class->fixate_caps = hdrb::fixate_in_own_order;
  transform_class->sink_event = sink_event;
  transform_class->submit_input_buffer = submit_input_buffer;
  transform_class->transform = transform;
  transform_class->transform_ip = nullptr;
  GST_VIDEO_FILTER_CLASS(klass)->set_info = set_info;
}

static void gst_hdr_false_colour_init(GstHdrFalseColour* self) {
  self->state = new FalseColourState;
  gst_base_transform_set_qos_enabled(GST_BASE_TRANSFORM(self), FALSE);
}

HDRB_PLUGIN_DEFINE(hdrfalsecolour, "Paints video by its luminance", plugin_init)
