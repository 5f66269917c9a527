#include "common/shared_buffer.h"

#include <tuple>

#include "common/handles.h"

namespace hdrb {
namespace {

// Before 1.22.8, GStreamer frees a buffer's metas before its memories. The parent would then reach
// its pool with its memory still shared, and be discarded.
bool frees_metas_first() {
  guint major = 0;
  guint minor = 0;
  guint micro = 0;
  guint nano = 0;
  gst_version(&major, &minor, &micro, &nano);
  return std::tuple(major, minor, micro) < std::tuple(1U, 22U, 8U);
}

void free_before_parent(GstMiniObject* shared) {
  static const GstMiniObjectFreeFunction plain_free = BufferPtr(gst_buffer_new())->mini_object.free;
  const GstParentBufferMeta* meta = gst_buffer_get_parent_buffer_meta(GST_BUFFER_CAST(shared));
  const BufferPtr parent(meta != nullptr ? gst_buffer_ref(meta->buffer) : nullptr);
  plain_free(shared);
}

}  // namespace

// gst_buffer_copy() would copy the picture when a capture device marks its memory NO_SHARE.
GstBuffer* share_buffer(GstBuffer* original) {
  GstBuffer* shared = gst_buffer_new();
  gst_buffer_copy_into(
      shared, original,
      static_cast<GstBufferCopyFlags>(GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS), 0, -1);
  for (guint i = 0; i < gst_buffer_n_memory(original); ++i) {
    gst_buffer_append_memory(shared, gst_buffer_get_memory(original, i));
  }
  // Keeps the original out of its pool until the memory is free again.
  gst_buffer_add_parent_buffer_meta(shared, original);
  if (frees_metas_first()) shared->mini_object.free = free_before_parent;
  gpointer state = nullptr;
  while (GstMeta* meta = gst_buffer_iterate_meta(original, &state)) {
    GstMetaTransformCopy whole{FALSE, 0, static_cast<gsize>(-1)};
    // The original already holds its own parents.
    if (meta->info->transform_func != nullptr &&
        meta->info->api != GST_PARENT_BUFFER_META_API_TYPE) {
      meta->info->transform_func(shared, meta, original, g_quark_from_static_string("gst-copy"),
                                 &whole);
    }
  }
  return shared;
}

}  // namespace hdrb
