/**
 * SECTION:element-hdrsignal
 * @title: hdrsignal
 *
 * Puts the transfer that an H.264 or H.265 stream states in its alternative-transfer SEI into the
 * caps. Broadcast HLG is signalled in that way, under a VUI that says SDR, and GStreamer's parsers
 * read only the VUI. The element stands between the parser and the decoder, has no properties, and
 * passes every buffer on unchanged.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 -m filesrc location=feed.ts ! tsdemux ! h265parse ! hdrsignal ! decodebin ! \
 *     hdrbrightness ! fakesink
 * ]|
 */

#include <gst/gst.h>

#include "common/plugin.h"
#include "hdrsignal/coded_caps.h"
#include "hdrsignal/stream_tagger.h"

GST_DEBUG_CATEGORY(hdr_signal_debug);

// Not a GstBaseTransform, which would send the caps on before it had seen the SEI.
struct GstHdrSignal {
  GstElement parent;
  GstPad* sink;
  GstPad* source;
  hdrb::StreamTagger* tagger;
};

struct GstHdrSignalClass {
  GstElementClass parent_class;
};

G_DEFINE_TYPE(GstHdrSignal, gst_hdr_signal, GST_TYPE_ELEMENT)

namespace {

using hdrb::CapsPtr;
using hdrb::guarded;

GstHdrSignal& self_of(gpointer element) { return *static_cast<GstHdrSignal*>(element); }

GstFlowReturn chain(GstPad* /*pad*/, GstObject* element, GstBuffer* buffer) {
  GstFlowReturn flow = GST_FLOW_ERROR;
  guarded(element, [&] { flow = self_of(element).tagger->push_buffer(buffer); });
  return flow;
}

gboolean sink_event(GstPad* pad, GstObject* element, GstEvent* event) {
  if (!GST_EVENT_IS_SERIALIZED(event)) return gst_pad_event_default(pad, element, event);
  bool handled = false;
  guarded(element, [&] { handled = self_of(element).tagger->push_serialized_event(event); });
  return handled;
}

// Each pad accepts what the other pad's peer accepts, with any colorimetry.
void answer_caps_query(GstPad* pad, GstPad* other, GstQuery* query) {
  GstCaps* filter = nullptr;
  gst_query_parse_caps(query, &filter);
  const CapsPtr own(gst_pad_get_pad_template_caps(pad));
  const CapsPtr wanted(filter != nullptr
                           ? gst_caps_intersect_full(filter, own.get(), GST_CAPS_INTERSECT_FIRST)
                           : gst_caps_ref(own.get()));
  const CapsPtr peer(gst_pad_peer_query_caps(other, hdrb::without_colorimetry(wanted.get()).get()));
  const CapsPtr result(gst_caps_intersect_full(hdrb::without_colorimetry(peer.get()).get(),
                                               wanted.get(), GST_CAPS_INTERSECT_FIRST));
  gst_query_set_caps_result(query, result.get());
}

gboolean pad_query(GstPad* pad, GstObject* element, GstQuery* query) {
  const GstHdrSignal& self = self_of(element);
  if (GST_QUERY_TYPE(query) == GST_QUERY_CAPS) {
    answer_caps_query(pad, pad == self.sink ? self.source : self.sink, query);
    return TRUE;
  }
  if (GST_QUERY_TYPE(query) == GST_QUERY_DRAIN) guarded(element, [&] { self.tagger->drain(); });
  return gst_pad_query_default(pad, element, query);
}

GstStateChangeReturn change_state(GstElement* element, GstStateChange transition) {
  const GstStateChangeReturn result =
      GST_ELEMENT_CLASS(gst_hdr_signal_parent_class)->change_state(element, transition);
  GstHdrSignal& self = self_of(element);
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
    *self.tagger = hdrb::StreamTagger(element, self.sink, self.source);
  return result;
}

void finalize(GObject* object) {
  delete self_of(object).tagger;
  G_OBJECT_CLASS(gst_hdr_signal_parent_class)->finalize(object);
}

GstPad* add_pad(GstElement* element, const char* name) {
  GstPad* pad = gst_pad_new_from_template(gst_element_get_pad_template(element, name), name);
  gst_pad_set_query_function(pad, pad_query);
  GST_PAD_SET_PROXY_ALLOCATION(pad);
  gst_element_add_pad(element, pad);
  return pad;
}

gboolean plugin_init(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(hdr_signal_debug, "hdrsignal", 0, "The alternative-transfer SEI");
  return gst_element_register(plugin, "hdrsignal", GST_RANK_NONE, gst_hdr_signal_get_type());
}

}  // namespace

static void gst_hdr_signal_class_init(GstHdrSignalClass* klass) {
  G_OBJECT_CLASS(klass)->finalize = finalize;
  GstElementClass* element_class = GST_ELEMENT_CLASS(klass);
  element_class->change_state = change_state;
  gst_element_class_set_static_metadata(
      element_class, "HDR signal reader", "Filter/Video",
      "Puts the transfer from an H.264 or H.265 stream's SEI into its caps", hdrb::kElementAuthor);
  const CapsPtr caps(gst_caps_from_string("video/x-h264; video/x-h265"));
  GST_MINI_OBJECT_FLAG_SET(caps.get(), GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);  // into a template
  hdrb::add_pad_templates(element_class, caps, caps);
}

static void gst_hdr_signal_init(GstHdrSignal* self) {
  self->sink = add_pad(GST_ELEMENT(self), "sink");
  self->source = add_pad(GST_ELEMENT(self), "src");
  gst_pad_set_chain_function(self->sink, chain);
  gst_pad_set_event_function(self->sink, sink_event);
  self->tagger = new hdrb::StreamTagger(GST_ELEMENT(self), self->sink, self->source);
}

HDRB_PLUGIN_DEFINE(hdrsignal, "Reads HLG signalled in the alternative-transfer SEI", plugin_init)
