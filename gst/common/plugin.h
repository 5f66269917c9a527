// What the plugins have in common.
#pragma once

#include <gst/base/gstbasetransform.h>

#include "common/faults.h"
#include "common/handles.h"
#include "common/shared_buffer.h"
#include "config.h"

#define HDRB_PLUGIN_DEFINE(name, description, init)                                         \
  GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, name, description, init, VERSION, \
                    "LGPL", PACKAGE_NAME, PACKAGE_ORIGIN)

namespace hdrb {

constexpr const char* kElementAuthor = "The gst-hdrbrightness developers";

inline void add_pad_templates(GstElementClass* element_class, const CapsPtr& sink,
                              const CapsPtr& source) {
  gst_element_class_add_pad_template(
      element_class, gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, sink.get()));
  gst_element_class_add_pad_template(
      element_class, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, source.get()));
}

// For submit_input_buffer. GstBaseTransform alone would only warn "not negotiated".
inline GstFlowReturn submit_after_caps(gpointer parent_class, GstBaseTransform* element,
                                       gboolean discont, GstBuffer* buffer) {
  if (gst_pad_has_current_caps(GST_BASE_TRANSFORM_SINK_PAD(element))) {
    return GST_BASE_TRANSFORM_CLASS(parent_class)->submit_input_buffer(element, discont, buffer);
  }
  gst_buffer_unref(buffer);
  if (GST_PAD_IS_FLUSHING(GST_BASE_TRANSFORM_SINK_PAD(element))) return GST_FLOW_FLUSHING;
  post_error(GST_ELEMENT(element), GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
             "data arrived before any usable caps: the video's format is unknown");
  return GST_FLOW_NOT_NEGOTIATED;
}

// For prepare_output_buffer of an element that works in place: the picture is not copied unless
// it is then mapped for writing.
inline GstFlowReturn prepare_shared_output(GstBaseTransform* /*element*/, GstBuffer* input,
                                           GstBuffer** output) {
  *output = gst_buffer_is_writable(input) ? input : share_buffer(input);
  return GST_FLOW_OK;
}

}  // namespace hdrb
