// The packets of an AVIF or HEIC still: one for each tile. FFmpeg 5 reads neither HEIC nor a grid,
// nor the tags of either, and later versions leave the tiles apart.

#include <fmt/format.h>

#include <algorithm>

#include "base/percent_coding.h"
#include "input/bytes/input.h"
#include "input/containers/heif_items.h"
#include "input/packet_source.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

class HeifStill : public PacketSource {
 public:
  HeifStill(const Location& location, const ReadContext& context, Input& input) {
    if (input.check_truncation() == Truncation::certain)
      throw ReadError(ReadError::Kind::malformed, kTruncatedCause);
    picture_ = read_heif_picture(input.random_reader());
    const PictureDescription& description = picture_.description;
    if (context.stream > 0) {
      throw ReadError(ReadError::Kind::no_video,
                      fmt::format("it has no video stream {}: only its primary picture is read",
                                  context.stream));
    }
    AVCodecParameters& codec = *track_->parameters;
    codec.codec_type = AVMEDIA_TYPE_VIDEO;
    codec.codec_id = codec_of_tag(description.codec_tag);
    if (codec.codec_id == AV_CODEC_ID_NONE) {
      throw ReadError(
          ReadError::Kind::unsupported,
          fmt::format("its picture is an item of the type '{}', which is not supported: "
                      "convert it to PNG first",
                      percent_encoded(description.codec_tag, " ")));
    }
    codec.width = description.width_px;
    codec.height = description.height_px;
    track_->add(description);
    track_->take_own_tags(description);
    track_->frame_rate = context.still_rate;
    track_->time_base = av_inv_q(context.still_rate);
    track_->has_gain_map = picture_.has_gain_map;
    track_->tile_columns = picture_.columns;
    track_->tile_rows = static_cast<int>(picture_.tiles.size()) / picture_.columns;
    traits.stills = true;
    traits.rereadable = location.kind == Location::Kind::file;
    traits.duration_ns = av_rescale_q(1, track_->time_base, kNanosecond);
  }

  std::optional<Packet> read() override {
    if (next_ == picture_.tiles.size()) return std::nullopt;
    const std::string& tile = picture_.tiles[next_++];
    Packet packet{PacketPtr(allocated(av_packet_alloc())), track_};
    if (av_new_packet(packet.data.get(), static_cast<int>(tile.size())) < 0) throw std::bad_alloc();
    std::ranges::copy(tile, packet.data->data);
    packet.data->pts = packet.data->dts = 0;
    packet.data->duration = 1;
    packet.data->flags |= AV_PKT_FLAG_KEY;
    return packet;
  }

  bool seek(int64_t /*time_ns*/) override { return false; }

 private:
  HeifPicture picture_;
  std::shared_ptr<Track> track_ = std::make_shared<Track>();
  size_t next_ = 0;
};

}  // namespace

std::unique_ptr<PacketSource> open_heif(const Location& location, const ReadContext& context,
                                        Input& input) {
  return std::make_unique<HeifStill>(location, context, input);
}

}  // namespace hdrb
