// What the command's pipelines have in common.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/handles.h"

namespace hdrb {

bool has_element(const char* factory);

// Values are spelled as for gst-launch. Throws std::runtime_error if it is not installed.
ObjectPtr<GstElement> make_element(
    const char* factory, const std::vector<std::pair<const char*, std::string>>& properties = {});

// These are for an element that has exactly one such pad. The element owns it.
GstPad* sink_pad_of(GstElement* element);
GstPad* source_pad_of(GstElement* element);

// Null if there is no such property.
GParamSpec* property_of(GstElement* element, const char* name);

// A segment in time format that starts at 0 and has no end.
GstEvent* new_time_segment_event();
// The image-orientation that has reached this pad, or empty.
std::string orientation_at(GstPad* pad);

bool is_seekable(GstElement* element);
// A flushing seek. The first frame after it may have its time clipped to the target.
bool seek_accurately(GstElement* element, uint64_t stream_time_ns);

// The text of an error message, followed by the first line of the element's own details.
std::string error_text(GstMessage* message);
// For an error or a warning.
bool has_error_code(GstMessage* message, GQuark domain, int code);

// Calls `probe` for as long as the pad lives. It must not throw.
void add_probe(GstPad* pad, int types, std::function<GstPadProbeReturn(GstPadProbeInfo*)> probe);

// Answers the allocation query at this pad so that padded frames come as they are, without a copy.
void accept_video_meta(GstPad* pad);

class Pipeline {
 public:
  Pipeline();
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline() { stop(); }

  [[nodiscard]] GstElement* get() const { return pipeline_.get(); }
  [[nodiscard]] GstBus* bus() const { return GST_ELEMENT_BUS(pipeline_.get()); }

  // Adds the elements and links them in order.
  void add_chain(const std::vector<ObjectPtr<GstElement>>& elements) const;
  // The text of the first error on the bus. The messages before it are dropped, or all of them if
  // there is no error.
  [[nodiscard]] std::optional<std::string> pop_error() const;
  // No callback runs after this.
  void stop() const { gst_element_set_state(get(), GST_STATE_NULL); }

 private:
  ObjectPtr<GstElement> pipeline_;
};

}  // namespace hdrb
