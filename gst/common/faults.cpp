#include "common/faults.h"

#include "base/text.h"
#include "common/handles.h"

namespace hdrb {

void post_warning(GstElement* element, const Warning& warning, GQuark domain, int code) {
  const std::string properties = joined(warning.properties, ",");
  gst_element_message_full_with_details(
      element, GST_MESSAGE_WARNING, domain, code, g_utf8_make_valid(warning.message.c_str(), -1),
      nullptr, "hdrbrightness", "", 0,
      gst_structure_new("details", "properties", G_TYPE_STRING, properties.c_str(), nullptr));
}

Warning warning_from_message(GstMessage* message) {
  GError* raw_error = nullptr;
  gst_message_parse_warning(message, &raw_error, nullptr);
  const ErrorPtr error(raw_error);
  Warning warning{error->message};
  const GstStructure* details = nullptr;
  gst_message_parse_warning_details(message, &details);
  const char* properties =
      details != nullptr ? gst_structure_get_string(details, "properties") : nullptr;
  if (properties != nullptr) warning.properties = split(properties, ',');
  return warning;
}

void post_error(GstElement* element, GQuark domain, int code, const std::string& text) {
  gst_element_message_full(element, GST_MESSAGE_ERROR, domain, code,
                           g_utf8_make_valid(text.c_str(), -1), nullptr, "hdrbrightness", "", 0);
}

}  // namespace hdrb
