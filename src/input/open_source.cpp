// Chooses the kind of PacketSource for a location.

#include <memory>
#include <utility>

#include "input/bytes/input.h"
#include "input/containers/heif_items.h"
#include "input/packet_source.h"
#include "input/playlists/open_playlist.h"

namespace hdrb {

std::unique_ptr<PacketSource> open_source(const Location& location, const ReadContext& context) {
  if (location.kind == Location::Kind::sequence) return open_sequence(location, context);
  if (location.scheme() == "rtsp" || location.scheme() == "rtsps")
    return open_container(location, context, nullptr);
  if (auto playlist = open_named_playlist(location, context)) return playlist;
  auto input = std::make_unique<Input>(location, context);
  if (input->is_playlist()) return open_playlist(location, std::move(input), context);
  if (is_heif_still(input->head())) return open_heif(location, context, *input);
  if (location.kind == Location::Kind::file && av_match_name("concat", input->format()->name) != 0)
    return open_joined_files(location, context, *input);
  return open_container(location, context, std::move(input));
}

}  // namespace hdrb
