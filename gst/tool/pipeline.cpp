#include "tool/pipeline.h"

#include <fmt/format.h>
#include <gst/video/video.h>

#include <stdexcept>

namespace hdrb {
namespace {

ObjectPtr<GstElement> owned(GstElement* floating) {
  return ObjectPtr<GstElement>(GST_ELEMENT(gst_object_ref_sink(floating)));
}

}  // namespace

bool has_element(const char* factory) {
  return ObjectPtr<GstElementFactory>(gst_element_factory_find(factory)) != nullptr;
}

ObjectPtr<GstElement> make_element(
    const char* factory, const std::vector<std::pair<const char*, std::string>>& properties) {
  GstElement* element = gst_element_factory_make(factory, nullptr);
  if (element == nullptr)
    throw std::runtime_error(fmt::format("the GStreamer element '{}' is not installed", factory));
  for (const auto& [name, value] : properties)
    gst_util_set_object_arg(G_OBJECT(element), name, value.c_str());
  return owned(element);
}

GstPad* sink_pad_of(GstElement* element) { return GST_PAD(element->sinkpads->data); }

GstPad* source_pad_of(GstElement* element) { return GST_PAD(element->srcpads->data); }

GParamSpec* property_of(GstElement* element, const char* name) {
  return g_object_class_find_property(G_OBJECT_GET_CLASS(element), name);
}

GstEvent* new_time_segment_event() {
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  return gst_event_new_segment(&segment);
}

std::string orientation_at(GstPad* pad) {
  for (guint i = 0;; ++i) {
    const std::unique_ptr<GstEvent, MiniObjectReleaser> event(
        gst_pad_get_sticky_event(pad, GST_EVENT_TAG, i));
    if (!event) return "";
    GstTagList* tags = nullptr;
    gst_event_parse_tag(event.get(), &tags);
    gchar* orientation = nullptr;
    if (gst_tag_list_get_string(tags, GST_TAG_IMAGE_ORIENTATION, &orientation))
      return take_string(orientation);
  }
}

bool is_seekable(GstElement* element) {
  const QueryPtr query(gst_query_new_seeking(GST_FORMAT_TIME));
  gboolean seekable = FALSE;
  if (gst_element_query(element, query.get()))
    gst_query_parse_seeking(query.get(), nullptr, &seekable, nullptr, nullptr);
  return seekable != FALSE;
}

bool seek_accurately(GstElement* element, uint64_t stream_time_ns) {
  return gst_element_seek_simple(
             element, GST_FORMAT_TIME,
             static_cast<GstSeekFlags>(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE),
             static_cast<gint64>(stream_time_ns)) != FALSE;
}

std::string error_text(GstMessage* message) {
  GError* raw_error = nullptr;
  gchar* raw_details = nullptr;
  gst_message_parse_error(message, &raw_error, &raw_details);
  const ErrorPtr error(raw_error);
  std::string text = error->message;
  if (text.ends_with('.')) text.pop_back();
  // The details are a source location, a newline, and then what the element has to say.
  const std::string details = take_string(raw_details);
  const size_t start = details.find('\n');
  if (start == std::string::npos || error->domain == GST_CORE_ERROR) return text;
  return fmt::format("{} ({})", text,
                     details.substr(start + 1, details.find('\n', start + 1) - start - 1));
}

bool has_error_code(GstMessage* message, GQuark domain, int code) {
  GError* raw_error = nullptr;
  if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_WARNING) {
    gst_message_parse_warning(message, &raw_error, nullptr);
  } else {
    gst_message_parse_error(message, &raw_error, nullptr);
  }
  return g_error_matches(ErrorPtr(raw_error).get(), domain, code) != FALSE;
}

void add_probe(GstPad* pad, int types, std::function<GstPadProbeReturn(GstPadProbeInfo*)> probe) {
  using Probe = decltype(probe);
  gst_pad_add_probe(
      pad, static_cast<GstPadProbeType>(types),
      [](GstPad* /*pad*/, GstPadProbeInfo* info, gpointer held) {
        return (*static_cast<Probe*>(held))(info);
      },
      new Probe(std::move(probe)), [](gpointer held) { delete static_cast<Probe*>(held); });
}

void accept_video_meta(GstPad* pad) {
  add_probe(pad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, [](GstPadProbeInfo* info) {
    GstQuery* query = GST_PAD_PROBE_INFO_QUERY(info);
    if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION) return GST_PAD_PROBE_OK;
    gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
    return GST_PAD_PROBE_HANDLED;
  });
}

Pipeline::Pipeline() : pipeline_(owned(gst_pipeline_new(nullptr))) {}

void Pipeline::add_chain(const std::vector<ObjectPtr<GstElement>>& elements) const {
  GstElement* previous = nullptr;
  for (const ObjectPtr<GstElement>& element : elements) {
    gst_bin_add(GST_BIN(get()), element.get());
    if (previous != nullptr && !gst_element_link(previous, element.get())) {
      throw std::runtime_error(fmt::format("cannot link {} to {}", GST_ELEMENT_NAME(previous),
                                           GST_ELEMENT_NAME(element.get())));
    }
    previous = element.get();
  }
}

std::optional<std::string> Pipeline::pop_error() const {
  const MessagePtr error(gst_bus_pop_filtered(bus(), GST_MESSAGE_ERROR));
  return error ? std::optional(error_text(error.get())) : std::nullopt;
}

}  // namespace hdrb
