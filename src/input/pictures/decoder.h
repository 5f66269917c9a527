// An open AVCodecContext, and what it has found to be damaged.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "input/ffmpeg_log.h"
#include "input/packet_source.h"
#include "input/pictures/frame_ledger.h"

namespace hdrb {

struct DecodedFrame {
  FramePtr frame;
  bool damaged = false;   // also if it follows lost frames, or is predicted from damaged ones
  int bits = 0;           // of the coded samples; 0 means the pixel format's depth
  AVRational rate{0, 1};  // as the stream states it
  int lost_before = 0;    // frames, since the last one
  int lost_at_start = 0;  // the Reader sets it, on the first frame
};

class Decoder {
 public:
  // The stream's colour is left unspecified, so that frames carry only what it states itself.
  // `starts_whole` is as for FrameLedger. Throws ReadError.
  Decoder(const Track& track, std::span<const uint8_t> extradata, int threads, bool starts_whole);

  // Call it when receive() has given nothing.
  void send(const Packet& packet);
  // No more packets follow.
  void drain();
  // Returns nothing if it needs another packet or, after drain(), if no frames are left.
  std::optional<DecodedFrame> receive();

  [[nodiscard]] bool is_draining() const { return draining_; }
  // Whether there is damage for which no frame has been flagged yet.
  [[nodiscard]] bool has_unreported_damage() const;
  // The first error, for a message; may be empty.
  [[nodiscard]] std::string first_error() const;

 private:
  // The frames that a damaged packet can spoil, in the track's time base.
  struct DamagedSpan {
    int64_t first = INT64_MIN;
    int64_t last = INT64_MIN;
  };

  void listen_for_errors_in(DamagedSpan span);
  void note_error(const std::string& text, std::optional<DamagedSpan> span);
  void note_failure(int code);
  bool take_damage(const AVFrame& frame);

  mutable std::mutex mutex_;  // for the next two, which the decoder's threads write
  std::vector<DamagedSpan> damaged_spans_;
  std::string first_error_;

  std::deque<ErrorListener> listeners_;  // one for each packet that may still be decoding
  AvPtr<AVCodecContext, avcodec_free_context> context_;
  FrameLedger ledger_;
  bool draining_ = false;
  bool failed_ = false;  // since the last frame
  bool references_damaged_ = false;
};

}  // namespace hdrb
