// Counts packets against frames, to find those that a decoder drops without a word.
#pragma once

#include <cstdint>
#include <deque>

#include "input/ffmpeg.h"

namespace hdrb {

class FrameLedger {
 public:
  // Unless it `starts_whole`, the stream is being joined, and nothing before its first frame
  // counts.
  FrameLedger(AVCodecID codec, bool starts_whole);

  void note_packet(const AVPacket& packet);
  // These return how many frames were lost: before this frame, or at the end.
  int note_frame(const AVFrame& frame);
  [[nodiscard]] int lost_at_end() const;
  // FFmpeg's HLS and DASH muxers give a fragment's first packet the time at which the last fragment
  // ended, though B-frames may be shown before it. Call this after note_frame().
  void mend_time(AVFrame& frame);

 private:
  struct Entry {
    int64_t pts;
    bool is_owed;
  };

  template <class Predicate>
  bool strike_first(Predicate predicate);

  AVCodecID codec_;
  bool counts_;  // each of the codec's packets is one picture
  bool is_joining_;
  std::deque<Entry> waiting_;
  int64_t key_pts_ = AV_NOPTS_VALUE;
  int64_t latest_pts_ = AV_NOPTS_VALUE;
  bool pts_are_reordered_ = false;
  bool has_b_frames_ = false;
  bool may_owe_a_field_ = false;
  int64_t b_frame_pts_ = AV_NOPTS_VALUE;  // of the last frame, if it was a B-frame
  bool has_frames_ = false;
};

}  // namespace hdrb
