// FFmpeg's headers, owning pointers for its objects, and accessors that are the same in every
// supported version.
#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <libavutil/pixdesc.h>
}

#include <cstdint>
#include <map>
#include <memory>
#include <new>
#include <optional>
#include <string>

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
  void set(const std::map<std::string, std::string>& entries) {
    for (const auto& [key, value] : entries) set(key.c_str(), value);
  }
  AVDictionary** get() { return &dictionary_; }

 private:
  AVDictionary* dictionary_ = nullptr;
};

constexpr AVRational kNanosecond{1, 1'000'000'000};

std::string av_error_text(int code);

// Empty if there is no such entry.
std::string metadata_value(const AVDictionary* metadata, const char* key);

// Nothing for AV_NOPTS_VALUE.
std::optional<int64_t> ticks_to_ns(int64_t ticks, AVRational time_base);

// Each gives the packet's other timestamp if it lacks this one, and AV_NOPTS_VALUE if it has none.
inline int64_t decode_time(const AVPacket& packet) {
  return packet.dts != AV_NOPTS_VALUE ? packet.dts : packet.pts;
}
inline int64_t presentation_time(const AVPacket& packet) {
  return packet.pts != AV_NOPTS_VALUE ? packet.pts : packet.dts;
}

bool is_key_frame(const AVFrame& frame);
bool is_interlaced(const AVFrame& frame);
bool is_top_field_first(const AVFrame& frame);
// In the track's time base; 0 is unknown.
int64_t frame_duration(const AVFrame& frame);

// Null if there is none of this type.
const uint8_t* frame_side_data(const AVFrame& frame, AVFrameSideDataType type);
const uint8_t* stream_side_data(const AVStream& stream, AVPacketSideDataType type);

}  // namespace hdrb
