// Owning pointers for GLib and GStreamer objects.
#pragma once

#include <gst/gst.h>

#include <memory>
#include <string>

#include "base/owned.h"

namespace hdrb {

struct MiniObjectReleaser {
  void operator()(void* pointer) const { gst_mini_object_unref(GST_MINI_OBJECT_CAST(pointer)); }
};

template <class T>
using ObjectPtr = Owned<T, g_object_unref>;
using BufferPtr = std::unique_ptr<GstBuffer, MiniObjectReleaser>;
using CapsPtr = std::unique_ptr<GstCaps, MiniObjectReleaser>;
using MessagePtr = std::unique_ptr<GstMessage, MiniObjectReleaser>;
using QueryPtr = std::unique_ptr<GstQuery, MiniObjectReleaser>;
using StructurePtr = Owned<GstStructure, gst_structure_free>;
using ErrorPtr = Owned<GError, g_error_free>;
template <class T>
using GlibPtr = Owned<T, g_free>;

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
