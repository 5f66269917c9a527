// How a player will turn the picture, for elements that draw on it.
#pragma once

#include <gst/video/video.h>

#include <optional>

#include "panel/placement.h"

namespace hdrb {

class OrientationTags {
 public:
  void handle_event(GstEvent* event) {
    if (GST_EVENT_TYPE(event) == GST_EVENT_STREAM_START) *this = {};
    if (GST_EVENT_TYPE(event) != GST_EVENT_TAG) return;
    GstTagList* tags = nullptr;
    gst_event_parse_tag(event, &tags);
    if (const std::optional<Orientation> tagged = tagged_orientation(tags))
      (gst_tag_list_get_scope(tags) == GST_TAG_SCOPE_STREAM ? stream_ : global_) = tagged;
  }

  [[nodiscard]] Orientation orientation() const {
    return stream_.value_or(global_.value_or(Orientation{}));
  }

 private:
  static std::optional<Orientation> tagged_orientation(GstTagList* tags) {
    GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
    if (!gst_video_orientation_from_tag(tags, &method)) return std::nullopt;
    switch (method) {
      case GST_VIDEO_ORIENTATION_90R: return Orientation{.mirrors_y = true, .transposes = true};
      case GST_VIDEO_ORIENTATION_180: return Orientation{.mirrors_x = true, .mirrors_y = true};
      case GST_VIDEO_ORIENTATION_90L: return Orientation{.mirrors_x = true, .transposes = true};
      case GST_VIDEO_ORIENTATION_HORIZ: return Orientation{.mirrors_x = true};
      case GST_VIDEO_ORIENTATION_VERT: return Orientation{.mirrors_y = true};
      case GST_VIDEO_ORIENTATION_UL_LR: return Orientation{.transposes = true};
      case GST_VIDEO_ORIENTATION_UR_LL: return Orientation{true, true, true};
      default: return Orientation{};
    }
  }

  std::optional<Orientation> stream_;  // wins over the container's
  std::optional<Orientation> global_;
};

}  // namespace hdrb
