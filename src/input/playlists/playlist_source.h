// The packets of a list of segments, read a stretch at a time. FFmpeg's own playlist demuxers keep
// one codec, clock and set of tags throughout.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "input/packet_source.h"
#include "input/playlists/playlist_timeline.h"
#include "input/playlists/stretch_bytes.h"

namespace hdrb {

class PlaylistSource : public PacketSource {
 public:
  // `list` uses `fetcher`. `stream` chooses among the video streams within the segments.
  PlaylistSource(std::shared_ptr<Fetcher> fetcher, std::unique_ptr<SegmentList> list, int stream,
                 const ReadContext& context);

  std::optional<Packet> read() override;
  bool seek(int64_t time_ns) override;

 private:
  bool open_next_stretch();
  void open_stretch_at(LoadedSegment first);
  void close_stretch(const std::string& cause);
  void pass_over(const Segment& segment, const std::string& cause);
  bool read_ahead();
  bool reach_video();
  void start_segment();
  void note_missing(const std::string& fault);
  void note_sound_as_missing();
  void warn_of_missing();
  [[nodiscard]] size_t most_missing_in_a_row() const;

  const ReadContext& context_;
  const int stream_;
  std::shared_ptr<Fetcher> fetcher_;
  std::unique_ptr<SegmentList> list_;
  SegmentLoader loader_;
  PlaylistTimeline timeline_;

  std::deque<SegmentStart> starts_;  // that the demuxer has been given, and no packet has reached
  std::unique_ptr<PacketSource> stretch_;
  bool stretch_has_ended_ = false;
  std::string stretch_failure_;
  bool stretch_is_a_file_ = false;
  bool stretch_has_video_ = false;
  Segment segment_;  // of the last packet
  std::deque<Packet> ahead_;

  // Where only the demuxer is new, its track stands for the last one, and the decoder runs on.
  std::shared_ptr<const std::string> init_;
  bool continues_track_ = false;
  std::shared_ptr<const Track> demuxed_track_;
  std::shared_ptr<const Track> track_;

  std::vector<std::string> unreported_;  // the missing segments since the last frame
  std::vector<std::string> only_sound_;  // likewise; they are missing only between two frames
  std::string first_missing_;
  size_t missing_count_ = 0;
};

}  // namespace hdrb
