// The coded frames of one video, from a container, a list of files or a numbered sequence.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "input/containers/track.h"
#include "input/cues/cue_notice.h"
#include "input/location.h"
#include "input/read_context.h"

namespace hdrb {

class Input;

struct Packet {
  PacketPtr data;
  std::shared_ptr<const Track> track;
  bool damaged = false;           // also if packets before it were lost
  bool follows_splice = false;    // the source's clock jumped here
  std::string file_name{};        // in a sequence
  std::vector<CueNotice> cues{};  // that were sent just before it

  [[nodiscard]] bool is_key() const { return (data->flags & AV_PKT_FLAG_KEY) != 0; }
};

struct SourceTraits {
  bool live = false;
  bool rereadable = false;     // it can be opened again, at its start
  bool random_access = false;  // seek() works
  bool stills = false;         // each packet is a picture that must decode
  bool has_timestamps = true;
  bool rate_is_declared = true;  // by the container; otherwise the stream's rate is more reliable
  bool gapless = false;          // each frame lasts until the next, unless data was lost
  int64_t time_rounding_ns = 0;  // how far that may differ from a frame's period and not count
  // The packet timestamp at which stream time is 0. If absent, the first frame's is used.
  std::optional<int64_t> origin_ns;
  std::optional<int64_t> duration_ns;
};

// Its methods throw ReadError or ReadInterrupted.
class PacketSource {
 public:
  PacketSource() = default;
  PacketSource(const PacketSource&) = delete;
  PacketSource& operator=(const PacketSource&) = delete;
  virtual ~PacketSource() = default;

  // Nothing at the end.
  virtual std::optional<Packet> read() = 0;
  // Seeks to somewhere near this packet timestamp. Returns false if it cannot.
  virtual bool seek(int64_t time_ns) = 0;

  SourceTraits traits;
};

// A playlist's segments, between two discontinuities.
struct StretchOptions {
  bool live = false;
  int stream = -1;                                 // instead of the context's
  std::function<void(ContainerTags&)> add_tags{};  // that the playlist states
  std::string mp4_key_hex{};                       // for samples under Common Encryption
};

// Opens a playlist, or whichever of those below the location calls for.
std::unique_ptr<PacketSource> open_source(const Location& location, const ReadContext& context);

// `input` is null for RTSP.
std::unique_ptr<PacketSource> open_container(const Location& location, const ReadContext& context,
                                             std::unique_ptr<Input> input);
std::unique_ptr<PacketSource> open_heif(const Location& location, const ReadContext& context,
                                        Input& input);
std::unique_ptr<PacketSource> open_joined_files(const Location& location,
                                                const ReadContext& context, Input& list);
std::unique_ptr<PacketSource> open_stretch(std::unique_ptr<Input> input, StretchOptions options,
                                           const ReadContext& context);
std::unique_ptr<PacketSource> open_sequence(const Location& location, const ReadContext& context);

}  // namespace hdrb
