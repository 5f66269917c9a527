#include "support/harness.h"

#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>

#include <stdexcept>

namespace hdrb::test {
namespace {

const GValue* typed_field(const GstStructure* structure, const char* field, GType type) {
  if (!gst_structure_has_field_typed(structure, field, type)) {
    throw std::runtime_error(std::string("no ") + g_type_name(type) + " '" + field + "' in " +
                             take_string(gst_structure_to_string(structure)));
  }
  return gst_structure_get_value(structure, field);
}

// Of an error or a warning.
std::string error_text(GstMessage* message) {
  const GValue* error = gst_structure_get_value(gst_message_get_structure(message), "gerror");
  return static_cast<const GError*>(g_value_get_boxed(error))->message;
}

}  // namespace

Harness::Harness(const std::string& launch, const std::string& caps)
    : bus_(gst_bus_new()), harness_(gst_harness_new_parse(launch.c_str())) {
  gst_element_set_bus(harness_->element, bus_.get());
  if (!caps.empty()) set_caps(caps);
}

Harness::~Harness() {
  gst_bus_set_flushing(bus_.get(), TRUE);  // messages hold their elements
  posted_.clear();
  gst_harness_teardown(harness_);
}

ObjectPtr<GstElement> Harness::element(const char* factory) const {
  return ObjectPtr<GstElement>(gst_harness_find_element(harness_, factory));
}

void Harness::set(const char* property, const std::string& value, const char* factory) const {
  gst_util_set_object_arg(G_OBJECT(element(factory).get()), property, value.c_str());
}

void Harness::set_caps(const std::string& caps) const {
  // Not gst_harness_set_src_caps(), which aborts when the caps are refused.
  const CapsPtr parsed(gst_caps_from_string(caps.c_str()));
  const bool first = !gst_pad_has_current_caps(harness_->srcpad);
  gst_harness_push_event(harness_, gst_event_new_caps(parsed.get()));
  if (first) send_segment(time_segment());
}

std::string Harness::output_caps() const {
  const CapsPtr caps(gst_pad_get_current_caps(harness_->sinkpad));
  return caps ? take_string(gst_caps_to_string(caps.get())) : "";
}

BufferPtr Harness::push(BufferPtr buffer, GstClockTime timestamp) {
  if (timestamp != GST_CLOCK_TIME_NONE) GST_BUFFER_PTS(buffer.get()) = timestamp;
  last_flow = gst_harness_push(harness_, buffer.release());
  return BufferPtr(gst_harness_try_pull(harness_));
}

StructurePtr Harness::measure(BufferPtr buffer, GstClockTime timestamp) {
  const BufferPtr out = push(std::move(buffer), timestamp);
  const GstStructure* meta = out ? gst_buffer_get_hdr_brightness_structure(out.get()) : nullptr;
  if (meta == nullptr)
    throw std::runtime_error("no reading: " + (errors().empty() ? "" : errors().back()));
  return StructurePtr(gst_structure_copy(meta));
}

void Harness::send_segment(const GstSegment& segment) const {
  gst_harness_push_event(harness_, gst_event_new_segment(&segment));
}

void Harness::flush() const {
  gst_harness_push_event(harness_, gst_event_new_flush_start());
  gst_harness_push_event(harness_, gst_event_new_flush_stop(TRUE));
  send_segment(time_segment());
}

void Harness::end() const { gst_harness_push_event(harness_, gst_event_new_eos()); }

const std::vector<MessagePtr>& Harness::posted() {
  while (GstMessage* message = gst_bus_pop(bus_.get())) posted_.emplace_back(message);
  return posted_;
}

void Harness::forget_messages() {
  posted();
  posted_.clear();
}

std::vector<const GstStructure*> Harness::messages(const char* name) {
  std::vector<const GstStructure*> found;
  for (const MessagePtr& message : posted()) {
    if (gst_message_has_name(message.get(), name))
      found.push_back(gst_message_get_structure(message.get()));
  }
  return found;
}

std::vector<std::string> Harness::texts(GstMessageType type) {
  std::vector<std::string> found;
  for (const MessagePtr& message : posted()) {
    if (message->type == type) found.push_back(error_text(message.get()));
  }
  return found;
}

GstSegment time_segment() {
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  return segment;
}

ObjectPtr<GstElement> parse_pipeline(const std::string& launch) {
  GstElement* pipeline =
      gst_parse_launch_full(launch.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr);
  if (pipeline == nullptr) throw std::runtime_error("cannot parse: " + launch);
  return ObjectPtr<GstElement>(GST_ELEMENT(gst_object_ref_sink(pipeline)));
}

std::string start_error(const std::string& launch) {
  const ObjectPtr<GstElement> pipeline = parse_pipeline(launch);
  const GstStateChangeReturn result = gst_element_set_state(pipeline.get(), GST_STATE_PAUSED);
  const MessagePtr error(gst_bus_pop_filtered(GST_ELEMENT_BUS(pipeline.get()), GST_MESSAGE_ERROR));
  gst_element_set_state(pipeline.get(), GST_STATE_NULL);
  if (result != GST_STATE_CHANGE_FAILURE || !error)
    throw std::runtime_error("no error at the start of: " + launch);
  return error_text(error.get());
}

double number(const GstStructure* structure, const char* field) {
  return g_value_get_double(typed_field(structure, field, G_TYPE_DOUBLE));
}

uint64_t whole(const GstStructure* structure, const char* field) {
  return g_value_get_uint64(typed_field(structure, field, G_TYPE_UINT64));
}

std::string text(const GstStructure* structure, const char* field) {
  return g_value_get_string(typed_field(structure, field, G_TYPE_STRING));
}

}  // namespace hdrb::test
