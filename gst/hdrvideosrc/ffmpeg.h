// FFmpeg's headers, owning pointers for its objects, and its log.
#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <libavutil/pixdesc.h>
}

#include <gst/gst.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <new>
#include <string>

GST_DEBUG_CATEGORY_EXTERN(hdr_video_src_debug);
#define GST_CAT_DEFAULT hdr_video_src_debug

namespace hdrb {

template <auto Free>
struct AvReleaser {
  template <class T>
  void operator()(T* pointer) const {
    Free(&pointer);
  }
};

template <class T, auto Free>
using AvPtr = std::unique_ptr<T, AvReleaser<Free>>;
using FormatPtr = AvPtr<AVFormatContext, avformat_close_input>;
using FramePtr = AvPtr<AVFrame, av_frame_free>;
using PacketPtr = AvPtr<AVPacket, av_packet_free>;

template <class T>
T* allocated(T* pointer) {
  if (pointer == nullptr) throw std::bad_alloc();
  return pointer;
}

class AvOptions {
 public:
  AvOptions() = default;
  AvOptions(const AvOptions&) = delete;
  AvOptions& operator=(const AvOptions&) = delete;
  ~AvOptions() { av_dict_free(&dictionary_); }

  void set(const char* key, const std::string& value) {
    av_dict_set(&dictionary_, key, value.c_str(), 0);
  }
  void set(const char* key, int64_t value) { av_dict_set_int(&dictionary_, key, value, 0); }
  AVDictionary** get() { return &dictionary_; }

 private:
  AVDictionary* dictionary_ = nullptr;
};

constexpr AVRational kNanosecond{1, 1'000'000'000};

std::string av_error_text(int code);

// Empty if there is no such entry.
std::string metadata_value(const AVDictionary* metadata, const char* key);

// Only a warning to FFmpeg, but passed on as an error.
constexpr const char* kMissedDashSegment = "Failed to open fragment";

// Some demuxers and decoders tell of damage only in FFmpeg's log. While an ErrorListener lives, it
// hears the errors of each format or codec context whose `opaque` points to it, on any thread.
// The log itself goes to the element's debug category, with no secrets in it.
class ErrorListener {
 public:
  explicit ErrorListener(std::function<void(const std::string&)> on_error);
  ErrorListener(const ErrorListener&) = delete;
  ErrorListener& operator=(const ErrorListener&) = delete;
  ~ErrorListener();

  const std::function<void(const std::string&)> hear;
};

// Hears every error that is logged on this thread, whatever its context.
class ThreadErrors {
 public:
  ThreadErrors();
  ThreadErrors(const ThreadErrors&) = delete;
  ThreadErrors& operator=(const ThreadErrors&) = delete;
  ~ThreadErrors();

  // The text of an error code, with the first error that was logged.
  [[nodiscard]] std::string explain(int code) const;

  // Whether FFmpeg refused a protocol that set_protocol_options does not allow.
  [[nodiscard]] bool met_whitelist() const {
    return first.find("not on whitelist") != std::string::npos;
  }

  std::string first;

 private:
  ThreadErrors* outer_;
};

}  // namespace hdrb
