#include "tool/scan/damage_watch.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace hdrb {
namespace {

struct Complaint {
  const char* category;
  GstDebugLevel level;
  std::string_view words;  // in the function's name or the message
};

constexpr std::array<Complaint, 5> kComplaints{{
    {"libav", GST_LEVEL_ERROR, ""},
    {"libav", GST_LEVEL_WARNING, "Failed to send data"},
    {"videodecoder", GST_LEVEL_WARNING, "_gst_video_decoder_error"},
    {"matroskademux", GST_LEVEL_WARNING, "parse error"},
    {"tsdemux", GST_LEVEL_WARNING, "CONTINUITY: Mismatch"},
}};

constexpr Complaint kRace{"libav", GST_LEVEL_WARNING, "Couldn't get codec frame"};

void read_debug_line(GstDebugCategory* category, GstDebugLevel level, const gchar* /*file*/,
                     const gchar* function, gint /*line*/, GObject* /*object*/,
                     GstDebugMessage* message, gpointer data) {
  const auto matches = [&](const Complaint& complaint) {
    if (level != complaint.level ||
        std::string_view(gst_debug_category_get_name(category)) != complaint.category)
      return false;
    const char* text = gst_debug_message_get(message);
    return complaint.words == function ||
           (text != nullptr &&
            std::string_view(text).find(complaint.words) != std::string_view::npos);
  };
  auto& seen = *static_cast<DamageWatch::Seen*>(data);
  if (std::ranges::any_of(kComplaints, matches)) seen.complaint = true;
  if (matches(kRace)) seen.race = true;
}

}  // namespace

DamageWatch::DamageWatch(bool keep_debug_output) {
  if (!keep_debug_output) gst_debug_remove_log_function(nullptr);
  gst_debug_set_active(TRUE);
  if (gst_debug_get_default_threshold() < GST_LEVEL_WARNING)
    gst_debug_set_default_threshold(GST_LEVEL_WARNING);
  gst_debug_add_log_function(read_debug_line, &seen_, nullptr);
}

DamageWatch::~DamageWatch() { gst_debug_remove_log_function(read_debug_line); }

}  // namespace hdrb
