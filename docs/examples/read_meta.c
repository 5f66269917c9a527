/* Prints each frame's reading from its meta.
 *
 *   cc read_meta.c $(pkg-config --cflags --libs gstreamer-hdrbrightness-1.0) -o read_meta
 *   ./read_meta film.mp4
 */
#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>

static void on_frame(GstElement* sink G_GNUC_UNUSED, GstBuffer* buffer) {
  GstHdrBrightnessReading reading;
  if (gst_buffer_get_hdr_brightness_reading(buffer, &reading)) {
    g_print("%" G_GUINT64_FORMAT " IL %.3f TIL %.3f ILR %.3f\n", reading.frame, reading.il,
            reading.til, reading.ilr);
  }
}

int main(int argc, char** argv) {
  gst_init(&argc, &argv);
  if (argc != 2) {
    g_printerr("usage: read_meta FILE\n");
    return 2;
  }
  g_autoptr(GError) error = NULL;
  g_autoptr(GstElement) pipeline = gst_parse_launch(
      "filesrc name=file ! decodebin ! hdrbrightness post-messages=false ! "
      "fakesink name=sink signal-handoffs=true",
      &error);
  if (!error) {
    g_autoptr(GstElement) file = gst_bin_get_by_name(GST_BIN(pipeline), "file");
    g_autoptr(GstElement) sink = gst_bin_get_by_name(GST_BIN(pipeline), "sink");
    g_object_set(file, "location", argv[1], NULL);
    g_signal_connect(sink, "handoff", G_CALLBACK(on_frame), NULL);
    gst_element_set_state(pipeline, GST_STATE_PLAYING);

    /* This drains the bus too: other messages are dropped as they come. */
    g_autoptr(GstMessage) end = gst_bus_timed_pop_filtered(
        GST_ELEMENT_BUS(pipeline), GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    if (GST_MESSAGE_TYPE(end) == GST_MESSAGE_ERROR) gst_message_parse_error(end, &error, NULL);
    gst_element_set_state(pipeline, GST_STATE_NULL);
  }
  if (error) g_printerr("%s\n", error->message);
  return error ? 1 : 0;
}
