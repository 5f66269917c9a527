// Owning pointers for GLib and GStreamer objects.
#pragma once

#include <gst/gst.h>

#include <memory>
#include <string>

namespace hdrb {

template <auto Release>
struct Releaser {
  template <class T>
  void operator()(T* pointer) const {
    Release(pointer);
  }
};

struct MiniObjectReleaser {
  void operator()(void* pointer) const { gst_mini_object_unref(GST_MINI_OBJECT_CAST(pointer)); }
};

template <class T>
using ObjectPtr = std::unique_ptr<T, Releaser<g_object_unref>>;
using BufferPtr = std::unique_ptr<GstBuffer, MiniObjectReleaser>;
using CapsPtr = std::unique_ptr<GstCaps, MiniObjectReleaser>;
using MessagePtr = std::unique_ptr<GstMessage, MiniObjectReleaser>;
using QueryPtr = std::unique_ptr<GstQuery, MiniObjectReleaser>;
using StructurePtr = std::unique_ptr<GstStructure, Releaser<gst_structure_free>>;
using ErrorPtr = std::unique_ptr<GError, Releaser<g_error_free>>;
template <class T>
using GlibPtr = std::unique_ptr<T, Releaser<g_free>>;

// Takes over a string from GLib. NULL is empty.
inline std::string take_string(gchar* text) {
  const GlibPtr<gchar> owner(text);
  return text != nullptr ? text : "";
}

class Value {
 public:
  explicit Value(GType type) { g_value_init(&value_, type); }
  Value(const Value&) = delete;
  Value& operator=(const Value&) = delete;
  ~Value() { g_value_unset(&value_); }

  [[nodiscard]] GValue* get() { return &value_; }

 private:
  GValue value_ = G_VALUE_INIT;
};

}  // namespace hdrb
