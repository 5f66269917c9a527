#include "input/playlists/open_playlist.h"

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "base/loss_words.h"
#include "base/text.h"
#include "input/playlists/address.h"
#include "input/playlists/playlist_error.h"
#include "input/playlists/playlist_source.h"
#include "input/playlists/playlist_text.h"
#include "input/playlists/renditions.h"

namespace hdrb {
namespace {

std::unique_ptr<PacketSource> open_media_playlist(const std::shared_ptr<Fetcher>& fetcher,
                                                  HlsPlaylist playlist,
                                                  const std::string& requested_address,
                                                  const std::string& address,
                                                  std::optional<int> transfer, int stream,
                                                  const ReadContext& context) {
  if (playlist.lacks_its_end)
    context.warn(
        {fmt::format("The playlist is on demand, but has no EXT-X-ENDLIST. {}.", kMayBeTruncated)});
  return std::make_unique<PlaylistSource>(
      fetcher, hls_segments(*fetcher, std::move(playlist), requested_address, address, transfer),
      stream, context);
}

std::unique_ptr<PacketSource> open_variant(const std::shared_ptr<Fetcher>& fetcher,
                                           const std::string& master_address,
                                           const HlsVariant& variant, const ReadContext& context) {
  const std::string address = resolve_address(master_address, variant.address);
  Fetched fetched;
  try {
    fetched = fetcher->fetch_playlist(address);
  } catch (const FetchFailure& failure) {
    throw ReadError(failure.kind,
                    fmt::format("cannot open {} ({})", address_name(address), failure.what()));
  }
  HlsPlaylist playlist = parse_hls(fetched.bytes);
  if (playlist.is_master)
    throw PlaylistError(
        "a master playlist names another master playlist, and the limit of nesting is one");
  return open_media_playlist(fetcher, std::move(playlist), address, fetched.address,
                             variant.transfer, -1, context);
}

// Where the master playlist leaves the size out, the first segment gives it. Returns false if the
// variant turns out to have no video.
bool look_into_variant(const std::shared_ptr<Fetcher>& fetcher, const std::string& master_address,
                       HlsVariant& variant, const ReadContext& context) {
  try {
    if (const std::optional<Packet> packet =
            open_variant(fetcher, master_address, variant, context)->read()) {
      const AVCodecParameters& codec = *packet->track->parameters;
      variant.rendition.codecs = avcodec_get_name(codec.codec_id);
      variant.rendition.width_px = codec.width;
      variant.rendition.height_px = codec.height;
    }
  } catch (const ReadError& error) {
    return error.kind != ReadError::Kind::no_video;
  }
  return true;
}

std::unique_ptr<PacketSource> open_master(const std::shared_ptr<Fetcher>& fetcher,
                                          const std::string& address,
                                          std::vector<HlsVariant> listed,
                                          const ReadContext& context) {
  std::vector<HlsVariant> variants;
  std::vector<Rendition> renditions;
  for (HlsVariant& variant : listed) {
    if (listed.size() > 1 && variant.rendition.width_px == 0 &&
        !look_into_variant(fetcher, address, variant, context))
      continue;
    renditions.push_back(variant.rendition);
    variants.push_back(std::move(variant));
  }
  const size_t chosen = choose_rendition(renditions, context.stream,
                                         [&](const Warning& warning) { context.warn(warning); });
  return open_variant(fetcher, address, variants[chosen], context);
}

// Without `text` it is fetched. Null if it is no playlist.
std::unique_ptr<PacketSource> open_playlist_text(const Location& location,
                                                 std::optional<Fetched> text,
                                                 const ReadContext& context) try {
  const auto fetcher = std::make_shared<Fetcher>(location, context);
  const std::string requested_address = text ? text->address : location.url;
  if (!text) text = fetcher->fetch_playlist(location.url);
  const std::optional<PlaylistKind> kind = playlist_kind(text->bytes);
  if (!kind) return nullptr;
  if (kind == PlaylistKind::dash)
    return std::make_unique<PlaylistSource>(
        fetcher, dash_segments(*fetcher, requested_address, *text, context), -1, context);
  HlsPlaylist playlist = parse_hls(text->bytes);
  if (playlist.is_master)
    return open_master(fetcher, text->address, std::move(playlist.variants), context);
  return open_media_playlist(fetcher, std::move(playlist), requested_address, text->address,
                             std::nullopt, context.stream, context);
} catch (const FetchFailure& failure) {
  throw ReadError(failure.kind, fmt::format("cannot open: {}", failure.what()));
} catch (const PlaylistError& error) {
  throw ReadError(ReadError::Kind::unreadable, error.what());
}

std::string read_local_playlist(Input& input) {
  std::string text;
  std::array<char, 65536> block{};
  for (int count = 0; (count = avio_read(input.io(), reinterpret_cast<uint8_t*>(block.data()),
                                         block.size())) > 0;) {
    text.append(block.data(), count);
    if (text.size() > kMaxPlaylistBytes)
      throw ReadError(ReadError::Kind::unreadable, playlist_too_large().what());
  }
  input.throw_if_failed();
  return text;
}

}  // namespace

std::unique_ptr<PacketSource> open_named_playlist(const Location& location,
                                                  const ReadContext& context) {
  if (location.scheme() != "http" && location.scheme() != "https") return nullptr;
  const std::string name = lower_case(address_name(location.url));
  return name.ends_with(".m3u8") || name.ends_with(".mpd")
             ? open_playlist_text(location, std::nullopt, context)
             : nullptr;
}

std::unique_ptr<PacketSource> open_playlist(const Location& location, std::unique_ptr<Input> input,
                                            const ReadContext& context) {
  std::optional<Fetched> text;
  // A URL is fetched again, to learn its redirection and its cookies.
  if (location.kind != Location::Kind::url) {
    const bool has_folder =
        location.kind == Location::Kind::file && !location.path.starts_with("/dev/");
    text = Fetched{read_local_playlist(*input),
                   has_folder ? location.path : (std::filesystem::current_path() / "").string()};
  }
  input.reset();
  std::unique_ptr<PacketSource> source = open_playlist_text(location, std::move(text), context);
  if (!source) throw ReadError(ReadError::Kind::unreadable, "it is no longer a playlist");
  source->traits.rereadable = source->traits.rereadable && location.kind != Location::Kind::pipe;
  return source;
}

}  // namespace hdrb
