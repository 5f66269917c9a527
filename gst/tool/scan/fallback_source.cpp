#include "tool/scan/fallback_source.h"

#include <algorithm>
#include <atomic>

#include "common/faults.h"
#include "tool/pipeline.h"

namespace hdrb {
namespace {

struct PadChooser {
  GstPad* ghost;
  int wanted;
  std::atomic<int> seen = 0;
};

void on_pad_added(GstElement* decoder, GstPad* pad, PadChooser* chooser) {
  const CapsPtr caps(gst_pad_query_caps(pad, nullptr));
  if (gst_caps_get_size(caps.get()) == 0 ||
      !gst_structure_has_name(gst_caps_get_structure(caps.get(), 0), "video/x-raw"))
    return;
  const int index = chooser->seen++;
  if (index == std::max(chooser->wanted, 0)) {
    gst_ghost_pad_set_target(GST_GHOST_PAD(chooser->ghost), pad);
  } else if (chooser->wanted < 0) {
    post_warning(decoder,
                 {"There are several video streams. Only the first is measured.", {"stream"}});
  }
}

void on_no_more_pads(GstElement* decoder, PadChooser* chooser) {
  if (chooser->seen > std::max(chooser->wanted, 0)) return;
  post_error(decoder, GST_STREAM_ERROR, GST_STREAM_ERROR_WRONG_TYPE,
             chooser->seen > 0 ? "it has no video stream of that number" : "it has no video");
}

// GstAutoplugSelectResult, which has no public header.
enum AutoplugResult { kTry = 0, kSkip = 2 };

// A local playlist may not open a network address.
AutoplugResult skip_playlists(GstElement* /*decoder*/, GstPad* /*pad*/, GstCaps* /*caps*/,
                              GstElementFactory* factory, gpointer /*data*/) {
  const char* classes = gst_element_factory_get_metadata(factory, GST_ELEMENT_METADATA_KLASS);
  const bool opens_others = g_strrstr(classes, "Adaptive") || g_strrstr(classes, "Network");
  return opens_others && g_strrstr(classes, "Demuxer") ? kSkip : kTry;
}

}  // namespace

ObjectPtr<GstElement> make_fallback_source(const std::string& uri, int stream) {
  ObjectPtr<GstElement> bin = make_element("bin");
  const ObjectPtr<GstElement> decoder =
      make_element("uridecodebin", {{"caps", "video/x-raw(ANY)"}, {"expose-all-streams", "false"}});
  g_object_set(decoder.get(), "uri", uri.c_str(), nullptr);
  gst_bin_add(GST_BIN(bin.get()), decoder.get());
  auto* chooser = new PadChooser{gst_ghost_pad_new_no_target("src", GST_PAD_SRC), stream};
  gst_element_add_pad(bin.get(), chooser->ghost);
  g_object_set_data_full(G_OBJECT(decoder.get()), "chooser", chooser,
                         [](gpointer held) { delete static_cast<PadChooser*>(held); });
  g_signal_connect(decoder.get(), "pad-added", G_CALLBACK(on_pad_added), chooser);
  g_signal_connect(decoder.get(), "no-more-pads", G_CALLBACK(on_no_more_pads), chooser);
  if (gst_uri_has_protocol(uri.c_str(), "file"))
    g_signal_connect(decoder.get(), "autoplug-select", G_CALLBACK(skip_playlists), nullptr);
  return bin;
}

bool calls_for_fallback(GstMessage* error) {
  return has_error_code(error, GST_CORE_ERROR, GST_CORE_ERROR_MISSING_PLUGIN) ||
         has_error_code(error, GST_STREAM_ERROR, GST_STREAM_ERROR_CODEC_NOT_FOUND) ||
         has_error_code(error, GST_STREAM_ERROR, GST_STREAM_ERROR_TYPE_NOT_FOUND);
}

}  // namespace hdrb
