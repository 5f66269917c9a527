// A location's pictures, in the order of display, with exact seeking.
#pragma once

#include <deque>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "input/cues/cue_schedule.h"
#include "input/pictures/frame_geometry.h"
#include "input/pictures/picture_maker.h"

namespace hdrb {

constexpr const char* kDamageWarning =
    "The video is damaged. Frames are missing or wrong; those affected are flagged as corrupted.";

// Its methods throw ReadError or ReadInterrupted.
class Reader {
 public:
  Reader(Location location, const ReadContext& context);
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  ~Reader();

  // Nothing at the end. A failure is thrown only after the pictures that came before it.
  std::optional<SourcePicture> next();
  // The next picture is then the one on show at this stream time, or else the first after it.
  void seek(int64_t time_ns);

  [[nodiscard]] const SourceTraits& traits() const { return traits_; }

 private:
  void open();
  bool start_near(int64_t time_ns);
  void forget_position(bool from_start);
  bool skip_to_key_frame_before(int64_t time_ns);
  bool starts_too_near_the_end();
  void skip_to_first_key_frame();
  void pass_over_held_packets();
  void pass_over_cues(const Packet& packet);

  std::optional<Packet> read_source();
  std::optional<Packet> next_packet();
  bool starts_new_video(const Packet& packet);
  void feed_decoder();
  void close_decoder();
  void check_still_decoded(const DecodedFrame* decoded);
  std::optional<SourcePicture> decode();
  void set_duration(SourcePicture& picture, const std::optional<SourcePicture>& next);
  void fill(size_t count);

  const Location location_;
  const ReadContext& context_;
  std::unique_ptr<PacketSource> source_;
  SourceTraits traits_;
  bool source_ended_ = false;
  std::exception_ptr failure_;  // of the source, until the decoder is empty
  std::deque<Packet> held_;     // read, and not yet decoded

  std::shared_ptr<const Track> track_;
  std::optional<StreamHeaders> headers_;
  std::optional<Packet> restart_packet_;  // waits for the decoder before it to drain
  bool awaits_key_frame_ = true;
  std::optional<int64_t> seek_key_pts_;  // this key frame's leading pictures cannot be decoded

  std::optional<Decoder> decoder_;
  std::shared_ptr<const Track> decoder_track_;
  HeaderFacts decoder_headers_;
  std::deque<std::pair<int64_t, std::string>> stills_in_decoder_;  // each one's pts and file
  std::string decoder_error_;
  int packets_without_frame_ = 0;
  bool has_decoded_ = false;
  bool damage_pending_ = false;
  bool is_at_start_ = true;  // no frame has been decoded since the start of the source
  bool has_jumped_ = false;  // and no decoder has started since
  int skipped_frames_ = 0;   // lost in the search for a key frame, while the last decoder drains
  int lost_frames_ = 0;      // the same, once the decoder that follows them has started
  TileJoiner tiles_;

  CueSchedule cues_;
  PictureMaker maker_;
  std::deque<SourcePicture> ready_;
  int64_t last_stated_ns_ = 0;  // the last picture's duration, as stated and as shown
  int64_t last_shown_ns_ = INT64_MAX;
  bool ended_ = false;
};

}  // namespace hdrb
