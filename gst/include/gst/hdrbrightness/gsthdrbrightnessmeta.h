/* A typed view of GstHdrBrightnessMeta, for C and C++. There is nothing to link against.
 * SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef GST_HDR_BRIGHTNESS_META_H
#define GST_HDR_BRIGHTNESS_META_H

#include <gst/gst.h>

G_BEGIN_DECLS

/* The name of the GstCustomMeta that hdrbrightness puts on every buffer. */
#define GST_HDR_BRIGHTNESS_META_NAME "GstHdrBrightnessMeta"

/* NOLINTNEXTLINE(modernize-use-using): this header is also C */
typedef struct {
  guint64 frame;          /* from 0 */
  gdouble mean_luminance; /* cd/m², not floored */
  gdouble il;             /* how bright the frame is: log2 of cd/m² */
  gdouble til;            /* what the eye has adapted to, on the same scale */
  gdouble ilr;            /* how hard the difference hits: 0 to 1, and 0.5 when adapted */
  gboolean has_max_rgb;   /* FALSE with method=luma or a row-step; ignore the next two then */
  gdouble max_rgb;        /* the largest max(R, G, B), in cd/m² */
  gdouble mean_max_rgb;   /* its average, in cd/m² */
  const gchar* transfer;  /* "pq", "hlg", "bt1886", …; owned by the buffer */
  gboolean bt2163;        /* whether this reading is by the Recommendation's own settings */
} GstHdrBrightnessReading;

/* All of the meta's fields, the optional metrics too. Owned by the buffer; NULL without the meta.
 */
static inline const GstStructure* gst_buffer_get_hdr_brightness_structure(GstBuffer* buffer) {
  GstCustomMeta* meta = gst_buffer_get_custom_meta(buffer, GST_HDR_BRIGHTNESS_META_NAME);
  /* NOLINTNEXTLINE(modernize-use-nullptr): this header is also C */
  return meta ? gst_custom_meta_get_structure(meta) : NULL;
}

/* Reads a meta's structure, or that of an "hdrbrightness" or "hdrbrightness-jump" message.
 * Returns FALSE for NULL or any other structure. */
static inline gboolean gst_hdr_brightness_reading_from_structure(const GstStructure* structure,
                                                                 GstHdrBrightnessReading* reading) {
  if (!structure) return FALSE;
  reading->max_rgb = 0.0;
  reading->mean_max_rgb = 0.0;
  reading->has_max_rgb =
      gst_structure_get_double(structure, "max-rgb", &reading->max_rgb) &&
      gst_structure_get_double(structure, "mean-max-rgb", &reading->mean_max_rgb);
  reading->transfer = gst_structure_get_string(structure, "transfer");
  return gst_structure_get_uint64(structure, "frame", &reading->frame) &&
         gst_structure_get_double(structure, "mean-luminance", &reading->mean_luminance) &&
         gst_structure_get_double(structure, "il", &reading->il) &&
         gst_structure_get_double(structure, "til", &reading->til) &&
         gst_structure_get_double(structure, "ilr", &reading->ilr) &&
         gst_structure_get_boolean(structure, "bt2163", &reading->bt2163) && reading->transfer;
}

/* Returns FALSE if the buffer has not been measured. */
static inline gboolean gst_buffer_get_hdr_brightness_reading(GstBuffer* buffer,
                                                             GstHdrBrightnessReading* reading) {
  return gst_hdr_brightness_reading_from_structure(gst_buffer_get_hdr_brightness_structure(buffer),
                                                   reading);
}

G_END_DECLS

#endif
