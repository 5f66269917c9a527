// A GstHarness with a bus.
#pragma once

#include <gst/check/gstharness.h>

#include <string>
#include <vector>

#include "common/handles.h"

namespace hdrb::test {

class Harness {
 public:
  // `launch` is in gst-launch syntax. With empty caps, none are sent.
  Harness(const std::string& launch, const std::string& caps);
  Harness(const Harness&) = delete;
  Harness& operator=(const Harness&) = delete;
  ~Harness();

  [[nodiscard]] GstHarness* get() const { return harness_; }
  [[nodiscard]] ObjectPtr<GstElement> element(const char* factory = "hdrbrightness") const;
  void set(const char* property, const std::string& value,
           const char* factory = "hdrbrightness") const;
  void set_caps(const std::string& caps) const;
  [[nodiscard]] std::string output_caps() const;

  // Returns what came out, or null.
  BufferPtr push(BufferPtr buffer, GstClockTime timestamp = GST_CLOCK_TIME_NONE);
  // Pushes, and returns a copy of the output's meta. Throws if there is none.
  StructurePtr measure(BufferPtr buffer, GstClockTime timestamp = GST_CLOCK_TIME_NONE);
  void send_segment(const GstSegment& segment) const;
  void flush() const;
  void end() const;

  // What has been posted so far.
  std::vector<const GstStructure*> messages(const char* name);
  std::vector<std::string> warnings() { return texts(GST_MESSAGE_WARNING); }
  std::vector<std::string> errors() { return texts(GST_MESSAGE_ERROR); }
  void forget_messages();

  GstFlowReturn last_flow = GST_FLOW_OK;

 private:
  const std::vector<MessagePtr>& posted();
  std::vector<std::string> texts(GstMessageType type);

  ObjectPtr<GstBus> bus_;
  GstHarness* harness_;
  std::vector<MessagePtr> posted_;
};

// From time 0, at normal speed.
GstSegment time_segment();

// Throws if `launch` cannot be parsed.
ObjectPtr<GstElement> parse_pipeline(const std::string& launch);
// The text of the error that stops the pipeline from starting. Throws if it starts, or posts none.
std::string start_error(const std::string& launch);

// These throw if the field is missing or of another type.
double number(const GstStructure* structure, const char* field);
inline double number(const StructurePtr& structure, const char* field) {
  return number(structure.get(), field);
}
uint64_t whole(const GstStructure* structure, const char* field);
std::string text(const GstStructure* structure, const char* field);

}  // namespace hdrb::test
