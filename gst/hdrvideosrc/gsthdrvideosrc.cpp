/**
 * SECTION:element-hdrvideosrc
 * @title: hdrvideosrc
 *
 * Reads a file, a numbered sequence, standard input or a URL with FFmpeg, and gives its video as
 * raw frames. The caps carry the colour tags of the container and of the stream, and leave
 * unknown what neither states. The caps fields `color-encoding`, `log-curve` and `significant-bits`
 * describe what GStreamer has no names for.
 *
 * Buffers carry #GstVideoTimeCodeMeta, the interlacing flags, and %GST_BUFFER_FLAG_CORRUPTED where
 * the video is damaged. Rotation goes out as the image-orientation tag. Every seek is exact. UDP,
 * RTP, SRT, RTSP, RTMP and unfinished playlists are live, and their outages stay in the timestamps.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 -m hdrvideosrc location=film.mov ! hdrbrightness ! fakesink
 * ]|
 */

#include <gst/base/gstpushsrc.h>

#include <optional>

#include "common/plugin.h"
#include "common/template_caps.h"
#include "common/video_stream.h"
#include "hdrvideosrc/video_source.h"
#include "input/trace.h"

GST_DEBUG_CATEGORY(hdr_video_src_debug);

struct GstHdrVideoSrc {
  GstPushSrc parent;
  hdrb::VideoSource* source;
};

struct GstHdrVideoSrcClass {
  GstPushSrcClass parent_class;
};

G_DEFINE_TYPE(GstHdrVideoSrc, gst_hdr_video_src, GST_TYPE_PUSH_SRC)

namespace {

using hdrb::guarded;

hdrb::VideoSource& source_of(gpointer element) {
  return *static_cast<GstHdrVideoSrc*>(element)->source;
}

void set_property(GObject* object, guint id, const GValue* value, GParamSpec* /*spec*/) {
  guarded(object, [&] {
    auto& settings = source_of(object).settings;
    hdrb::source_properties().set(settings, id, value);
    // The base class needs to know this before it starts.
    if (!GST_BASE_SRC_IS_STARTED(object))
      gst_base_src_set_live(GST_BASE_SRC(object), hdrb::is_pushed_feed(settings.get().location));
  });
}

void get_property(GObject* object, guint id, GValue* value, GParamSpec* /*spec*/) {
  guarded(object, [&] { hdrb::source_properties().get(source_of(object).settings, id, value); });
}

void finalize(GObject* object) {
  delete &source_of(object);
  G_OBJECT_CLASS(gst_hdr_video_src_parent_class)->finalize(object);
}

gboolean start(GstBaseSrc* element) {
  return guarded(element, [&] { source_of(element).start(); });
}

gboolean stop(GstBaseSrc* element) {
  source_of(element).stop();
  return TRUE;
}

gboolean unlock(GstBaseSrc* element) {
  source_of(element).set_interrupted(true);
  return TRUE;
}

gboolean unlock_stop(GstBaseSrc* element) {
  source_of(element).set_interrupted(false);
  return TRUE;
}

gboolean is_seekable(GstBaseSrc* element) { return source_of(element).is_seekable(); }

gboolean do_seek(GstBaseSrc* element, GstSegment* segment) {
  if (segment->rate < 0.0) return FALSE;
  segment->time = segment->start;
  source_of(element).seek(*segment);
  return TRUE;
}

gboolean negotiate(GstBaseSrc* element) { return source_of(element).negotiate(); }

// The frames are the decoder's own, so downstream's pools are of no use.
gboolean decide_allocation(GstBaseSrc* element, GstQuery* query) {
  source_of(element).set_takes_video_meta(
      gst_query_find_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr) != FALSE);
  while (gst_query_get_n_allocation_pools(query) > 0)
    gst_query_remove_nth_allocation_pool(query, 0);
  return TRUE;
}

gboolean answer_query(GstBaseSrc* element, GstQuery* query) {
  std::optional<bool> answered;
  guarded(element, [&] { answered = source_of(element).answer(query); });
  return answered ? *answered
                  : GST_BASE_SRC_CLASS(gst_hdr_video_src_parent_class)->query(element, query);
}

GstFlowReturn create(GstPushSrc* element, GstBuffer** buffer) {
  GstFlowReturn flow = GST_FLOW_ERROR;
  guarded(element, [&] { flow = source_of(element).create(buffer); });
  return flow;
}

gboolean plugin_init(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(hdr_video_src_debug, "hdrvideosrc", 0, "Video source on FFmpeg");
  hdrb::reader_trace = [](const std::string& text) { GST_INFO("%s", text.c_str()); };
  return gst_element_register(plugin, "hdrvideosrc", GST_RANK_NONE, gst_hdr_video_src_get_type());
}

}  // namespace

static void gst_hdr_video_src_class_init(GstHdrVideoSrcClass* klass) {
  GObjectClass* object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  hdrb::source_properties().install(object_class);

  GstElementClass* element_class = GST_ELEMENT_CLASS(klass);
  gst_element_class_set_static_metadata(
      element_class, "HDR video source", "Source/Video",
      "Reads a file or a URL as raw video with its true colorimetry", hdrb::kElementAuthor);
  gst_element_class_add_pad_template(
      element_class, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS,
                                          hdrb::raw_video_caps(hdrb::can_unpack).get()));

  GstBaseSrcClass* source_class = GST_BASE_SRC_CLASS(klass);
  source_class->start = start;
  source_class->stop = stop;
  source_class->unlock = unlock;
  source_class->unlock_stop = unlock_stop;
  source_class->is_seekable = is_seekable;
  source_class->do_seek = do_seek;
  source_class->negotiate = negotiate;
  source_class->decide_allocation = decide_allocation;
  source_class->query = answer_query;
  GST_PUSH_SRC_CLASS(klass)->create = create;
}

static void gst_hdr_video_src_init(GstHdrVideoSrc* self) {
  self->source = new hdrb::VideoSource(GST_BASE_SRC(self));
  gst_base_src_set_format(GST_BASE_SRC(self), GST_FORMAT_TIME);
}

HDRB_PLUGIN_DEFINE(hdrvideosrc, "Reads video with FFmpeg, for measuring", plugin_init)
