// The packets of a numbered sequence: one for each file.

#include <fmt/format.h>

#include <algorithm>
#include <climits>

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
      const Packet first = read_as_container();
      track_ = first.track;
      // Probing each file would be slow, and is needless where the picture is the whole file.
      whole_files_ = first.data->size == open_bytes(file_at(paths_[0]), context_)->size_bytes;
    });
    traits.rereadable = traits.random_access = traits.stills = true;
    traits.origin_ns = 0;
    traits.duration_ns = av_rescale_q(std::ssize(paths_), track_->time_base, kNanosecond);
  }

  std::optional<Packet> read() override {
    if (next_ >= std::ssize(paths_)) return std::nullopt;
    context_.throw_if_interrupted();
    Packet packet{nullptr, track_};
    with_file_name_in_errors(
        [&] { packet.data = whole_files_ ? read_file() : read_as_container().data; });
    packet.file_name = file_name();
    packet.data->pts = packet.data->dts = next_++;
    packet.data->duration = 1;
    packet.data->flags |= AV_PKT_FLAG_KEY;
    return packet;
  }

  bool seek(int64_t time_ns) override {
    next_ = std::clamp<int64_t>(
        av_rescale_q_rnd(time_ns + 1, kNanosecond, track_->time_base, AV_ROUND_DOWN), 0,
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

  [[nodiscard]] Packet read_as_container() const {
    const std::unique_ptr<PacketSource> file = open_container(file_at(paths_[next_]), context_);
    std::optional<Packet> packet = file->read();
    if (!packet || !file->traits.stills)
      throw ReadError(ReadError::Kind::no_video, "it is not a still picture");
    return std::move(*packet);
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
  std::shared_ptr<const Track> track_;
  bool whole_files_ = false;
  int64_t next_ = 0;
};

}  // namespace

std::unique_ptr<PacketSource> open_sequence(const Location& location, const ReadContext& context) {
  return std::make_unique<Sequence>(location, context);
}

}  // namespace hdrb
