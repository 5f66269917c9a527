// What the command's pipelines have in common.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "common/handles.h"

namespace hdrb {

bool has_element(const char* factory);

// Values are spelled as for gst-launch. Throws std::runtime_error if it is not installed.
ObjectPtr<GstElement> make_element(
    const char* factory, const std::vector<std::pair<const char*, std::string>>& properties = {});

// The text of an error message, with its details where the text alone says nothing.
std::string error_text(GstMessage* message);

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
  // No callback runs after this.
  void stop() const { gst_element_set_state(get(), GST_STATE_NULL); }

 private:
  ObjectPtr<GstElement> pipeline_;
};

}  // namespace hdrb
