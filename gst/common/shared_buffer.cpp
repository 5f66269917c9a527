#include "common/shared_buffer.h"

namespace hdrb {

// gst_buffer_copy() would copy the picture when a capture device marks its memory NO_SHARE.
GstBuffer* share_buffer(GstBuffer* original) {
  GstBuffer* shared = gst_buffer_new();
  gst_buffer_copy_into(
      shared, original,
      static_cast<GstBufferCopyFlags>(GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS), 0, -1);
  for (guint i = 0; i < gst_buffer_n_memory(original); ++i) {
    gst_buffer_append_memory(shared, gst_buffer_get_memory(original, i));
  }
  gpointer state = nullptr;
  while (GstMeta* meta = gst_buffer_iterate_meta(original, &state)) {
    GstMetaTransformCopy whole{FALSE, 0, static_cast<gsize>(-1)};
    if (meta->info->transform_func != nullptr) {
      meta->info->transform_func(shared, meta, original, g_quark_from_static_string("gst-copy"),
                                 &whole);
    }
  }
  // Keeps the original out of its pool until the memory is free again. A pool would otherwise
  // reuse that memory, or discard the buffer.
  gst_buffer_add_parent_buffer_meta(shared, original);
  return shared;
}

}  // namespace hdrb
