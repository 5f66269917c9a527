#include "tool/scan/exact_seeks.h"

#include <atomic>
#include <memory>

#include "tool/pipeline.h"

namespace hdrb {
namespace {

void on_demuxer_pad(GstElement* /*demuxer*/, GstPad* pad, gpointer /*data*/) {
  add_probe(pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, [](GstPadProbeInfo* info) {
    if (GST_EVENT_TYPE(info->data) != GST_EVENT_SEGMENT) return GST_PAD_PROBE_OK;
    const Owned<GstEvent, gst_event_unref> original(GST_EVENT(info->data));
    GstSegment segment;
    gst_event_copy_segment(original.get(), &segment);
    segment.stop = GST_CLOCK_TIME_NONE;
    info->data = gst_event_new_segment(&segment);
    gst_event_set_seqnum(GST_EVENT(info->data), gst_event_get_seqnum(original.get()));
    return GST_PAD_PROBE_OK;
  });
}

}  // namespace

void start_at_key_frames(GstPad* decoder_pad) {
  struct Start {
    std::atomic<bool> awaited = false;
    GstClockTime key_frame_ns = GST_CLOCK_TIME_NONE;  // until a later picture has come
  };
  add_probe(decoder_pad, GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_FLUSH,
            [start = std::make_shared<Start>()](GstPadProbeInfo* info) {
              if ((info->type & GST_PAD_PROBE_TYPE_BUFFER) == 0) {
                start->awaited = true;
                return GST_PAD_PROBE_OK;
              }
              const GstClockTime time_ns = GST_BUFFER_PTS(info->data);
              const bool is_key = !GST_BUFFER_FLAG_IS_SET(info->data, GST_BUFFER_FLAG_DELTA_UNIT);
              const bool leads =
                  GST_CLOCK_TIME_IS_VALID(start->key_frame_ns) && time_ns < start->key_frame_ns;
              if (!is_key && (start->awaited || leads)) return GST_PAD_PROBE_DROP;
              start->key_frame_ns = start->awaited.exchange(false) ? time_ns : GST_CLOCK_TIME_NONE;
              return GST_PAD_PROBE_OK;
            });
}

void remove_segment_stops(GstElement* demuxer) {
  g_signal_connect(demuxer, "pad-added", G_CALLBACK(on_demuxer_pad), nullptr);
}

}  // namespace hdrb
