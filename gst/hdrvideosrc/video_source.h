// Implements the element: turns a Reader's pictures into buffers, caps and tags, and answers
// queries.
#pragma once

#include <gst/base/gstbasesrc.h>

#include <mutex>
#include <optional>
#include <string>

#include "hdrvideosrc/pixel_layout.h"
#include "hdrvideosrc/source_settings.h"
#include "input/reader.h"

GST_DEBUG_CATEGORY_EXTERN(hdr_video_src_debug);
#define GST_CAT_DEFAULT hdr_video_src_debug

namespace hdrb {

class VideoSource {
 public:
  explicit VideoSource(GstBaseSrc* element) : element_(element) {}

  // Nothing is opened until the first create(), where a wait can be interrupted.
  void start();
  void stop() { reader_.reset(); }
  void set_interrupted(bool interrupted) { context_.interrupted = interrupted; }
  void seek(const GstSegment& segment);
  GstFlowReturn create(GstBuffer** buffer);
  bool negotiate();
  void set_takes_video_meta(bool takes) { takes_video_meta_ = takes; }

  // From any thread.
  [[nodiscard]] bool is_seekable() const;
  // Nothing for a query that is the base class's to answer.
  [[nodiscard]] std::optional<bool> answer(GstQuery* query) const;

  SharedSettings<SourceSettings> settings;

 private:
  GstFlowReturn produce(GstBuffer** buffer);
  void open();
  void warn(const Warning& warning) const;
  void post_failure(GQuark domain, int code, const std::string& cause) const;
  GstVideoInterlaceMode interlace_mode(const PictureFormat& format) const;
  bool update_caps(const PictureFormat& format);
  void update_orientation(const std::string& orientation);
  void send_cue(const Cue& cue);
  void stamp(GstBuffer* buffer, const SourcePicture& picture);

  GstBaseSrc* element_;
  std::string location_;
  gint64 start_us_ = 0;  // on the monotonic clock
  ReadContext context_;
  std::optional<Reader> reader_;

  std::optional<int64_t> pending_seek_ns_;
  int64_t position_ns_ = 0;  // where the last frame ended
  GstClockTime start_ns_ = 0;
  GstClockTime stop_ns_ = GST_CLOCK_TIME_NONE;
  std::optional<int64_t> live_offset_ns_;  // from stream time to running time

  std::optional<PictureFormat> format_;
  PixelLayout layout_;
  CapsPtr caps_;
  GstVideoInfo info_{};
  bool takes_video_meta_ = false;
  std::string orientation_;

  mutable std::mutex mutex_;  // for the next one
  std::optional<SourceTraits> traits_;
};

}  // namespace hdrb
