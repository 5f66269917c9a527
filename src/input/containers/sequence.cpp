// The packets of a numbered sequence: one for each file, or for each of its tiles.

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <deque>
#include <utility>

#include "input/bytes/byte_stream.h"
#include "input/packet_source.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

Location file_at(const std::string& path) { return {.kind = Location::Kind::file, .path = path}; }

class Sequence : public PacketSource {
 public:
  Sequence(const Location& location, const ReadContext& context)
      : context_(context), paths_(location.frames) {
    with_file_name_in_errors([&] {
      open_file();
      const Packet& first = tiles_.front();
      first_track_ = first.track;
      // Probing each file would be slow, and is needless where the picture is the whole file.
      whole_files_ = first.data->size == open_bytes(file_at(paths_[0]), context_)->size_bytes;
      tiles_.clear();
    });
    traits.rereadable = traits.random_access = traits.stills = true;
    traits.origin_ns = 0;
    traits.duration_ns = av_rescale_q(std::ssize(paths_), first_track_->time_base, kNanosecond);
  }

  std::optional<Packet> read() override {
    if (next_ >= std::ssize(paths_)) return std::nullopt;
    context_.throw_if_interrupted();
    if (tiles_.empty()) {
      with_file_name_in_errors([&] {
        if (whole_files_) {
          tiles_.push_back({read_file(), first_track_});
        } else {
          open_file();
        }
      });
    }
    Packet packet = std::move(tiles_.front());
    tiles_.pop_front();
    packet.file_name = file_name();
    packet.data->pts = packet.data->dts = tiles_.empty() ? next_++ : next_;
    packet.data->duration = 1;
    packet.data->flags |= AV_PKT_FLAG_KEY;
    return packet;
  }

  bool seek(int64_t time_ns) override {
    tiles_.clear();
    next_ = std::clamp<int64_t>(
        av_rescale_q_rnd(time_ns + 1, kNanosecond, first_track_->time_base, AV_ROUND_DOWN), 0,
        std::ssize(paths_) - 1);
    return true;
  }

 private:
  [[nodiscard]] std::string file_name() const {
    return paths_[next_].substr(paths_[next_].rfind('/') + 1);
  }

  template <class Action>
  void with_file_name_in_errors(Action action) const {
    try {
      action();
    } catch (const ReadError& error) {
      throw ReadError(ReadError::Kind::malformed, fmt::format("{}: {}", file_name(), error.what()));
    }
  }

  void open_file() {
    const std::unique_ptr<PacketSource> file = open_source(file_at(paths_[next_]), context_);
    do {
      std::optional<Packet> packet = file->read();
      if (!packet || !file->traits.stills)
        throw ReadError(ReadError::Kind::no_video, "it is not a still picture");
      tiles_.push_back(std::move(*packet));
    } while (std::ssize(tiles_) <
             int64_t{tiles_[0].track->tile_columns} * tiles_[0].track->tile_rows);
  }

  [[nodiscard]] PacketPtr read_file() const {
    const std::unique_ptr<ByteStream> file = open_bytes(file_at(paths_[next_]), context_);
    const int64_t size = file->size_bytes.value_or(0);
    if (size == 0) throw ReadError(ReadError::Kind::unreadable, "the file is empty");
    PacketPtr packet(allocated(av_packet_alloc()));
    if (size > INT_MAX || av_new_packet(packet.get(), static_cast<int>(size)) < 0)
      throw ReadError(ReadError::Kind::unsupported, "the file is too large");
    for (int64_t done = 0; done < size;) {
      const int count = file->read(done, std::span(packet->data, size).subspan(done));
      if (count < 0) {
        throw ReadError(ReadError::Kind::unreadable,
                        fmt::format("cannot read: {}", av_error_text(count)));
      }
      done += count;
    }
    return packet;
  }

  const ReadContext& context_;
  std::vector<std::string> paths_;
  std::shared_ptr<const Track> first_track_;
  std::deque<Packet> tiles_;  // of the file that is being read; most have one
  bool whole_files_ = false;
  int64_t next_ = 0;
};

}  // namespace

std::unique_ptr<PacketSource> open_sequence(const Location& location, const ReadContext& context) {
  return std::make_unique<Sequence>(location, context);
}

}  // namespace hdrb
