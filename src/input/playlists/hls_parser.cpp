#include "input/playlists/hls_parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "base/text.h"
#include "input/playlists/drm.h"
#include "input/playlists/hls_attributes.h"
#include "input/playlists/hls_cues.h"
#include "input/playlists/playlist_error.h"
#include "input/playlists/playlist_text.h"
#include "input/playlists/renditions.h"

namespace hdrb {
namespace {

HlsVariant variant_from(std::string_view attributes) {
  const std::string_view size = hls_attribute(attributes, "RESOLUTION");
  const size_t cross = std::min(size.find_first_of("xX"), size.size());
  HlsVariant variant{
      .address = "",
      .rendition = {
          .codecs = std::string(hls_attribute(attributes, "CODECS")),
          .width_px = parse_count(size.substr(0, cross)).value_or(0),
          .height_px = parse_count(size.substr(std::min(cross + 1, size.size()))).value_or(0),
          .bits_per_second = parse_count(hls_attribute(attributes, "BANDWIDTH")).value_or(0)}};
  const std::string_view range = hls_attribute(attributes, "VIDEO-RANGE");
  if (range == "SDR") variant.transfer = 1;
  if (range == "PQ") variant.transfer = 16;
  if (range == "HLG") variant.transfer = 18;
  return variant;
}

class HlsParser {
 public:
  void read_line(std::string_view line) {
    ++line_number_;
    if (line.empty()) return;
    if (line[0] != '#') {
      read_address(line);
    } else {
      const size_t colon = std::min(line.find(':'), line.size());
      tag_ = line.substr(1, colon - 1);
      read_tag(line.substr(std::min(colon + 1, line.size())));
    }
    if (std::max(playlist_.segments.size(), cues_.size()) > kMaxPlaylistEntries)
      throw PlaylistError(
          fmt::format("the playlist has more than the limit of {} entries", kMaxPlaylistEntries));
    if (variants_.size() > kMaxRenditions)
      throw PlaylistError(
          fmt::format("the playlist has more than the limit of {} renditions", kMaxRenditions));
  }

  HlsPlaylist finish() {
    cues_.give_to(playlist_.segments);
    playlist_.dates_ns = cues_.dates_ns();
    playlist_.lacks_its_end = is_on_demand_ && !playlist_.has_ended;
    playlist_.has_ended = playlist_.has_ended || is_on_demand_;
    for (GroupedVariant& each : variants_) {
      if (each.is_alternative) describe_alternative(each);
    }
    for (const GroupedVariant& each : variants_) {
      const bool repeats_another =
          each.is_alternative && std::ranges::any_of(variants_, [&](const GroupedVariant& other) {
            return !other.is_alternative && other.variant.address == each.variant.address;
          });
      if (!repeats_another && !is_only_sound(each.variant.rendition.codecs))
        playlist_.variants.push_back(each.variant);
    }
    return std::move(playlist_);
  }

 private:
  struct GroupedVariant {
    HlsVariant variant;
    std::string_view video_group;
    bool is_alternative = false;  // from EXT-X-MEDIA
  };
  struct Key {
    std::shared_ptr<const std::string> address;
    std::optional<AesBlock> iv;
    bool is_for_samples;
  };

  [[noreturn]] void refuse(std::string_view fault) const {
    throw MalformedPlaylist(
        fmt::format("line {} of the playlist: {} {}", line_number_, tag_, fault));
  }

  int64_t required(std::optional<int64_t> number) const {
    if (!number) refuse("has no valid number");
    return *number;
  }

  // Without an offset, it is -1.
  ByteRange range_from(std::string_view text) const {
    const size_t at = text.find('@');
    return {at == std::string_view::npos ? -1 : required(parse_count(text.substr(at + 1))),
            required(parse_count(text.substr(0, at)))};
  }

  void read_tag(std::string_view value) {
    if (tag_ == "EXTINF") {
      // So that the durations of the longest playlist can be added.
      constexpr int64_t kLongestSegmentsNs = kLongestPlaylistTimeNs / 4;
      const std::string_view seconds =
          trimmed(value).substr(0, trimmed(value).find_first_of(", \t"));
      next_.duration_ns = seconds == "-1" ? 0 : required(parse_seconds_ns(seconds));
      if ((total_ns_ += next_.duration_ns) > kLongestSegmentsNs) refuse("is too long");
      has_duration_ = true;
    } else if (tag_ == "EXT-X-BYTERANGE") {
      next_.media.range = range_from(value);
    } else if (tag_ == "EXT-X-DISCONTINUITY") {
      next_.begins_stretch = playlist_.is_stitched = true;
    } else if (tag_ == "EXT-X-DISCONTINUITY-SEQUENCE") {
      playlist_.is_stitched = playlist_.is_stitched || parse_count(value) > 0;
    } else if (tag_ == "EXT-X-GAP") {
      next_.is_gap = true;
    } else if (tag_ == "EXT-X-KEY") {
      read_key(value);
    } else if (tag_ == "EXT-X-MAP") {
      read_map(value);
    } else if (tag_ == "EXT-X-TARGETDURATION") {
      playlist_.target_duration_ns = required(parse_seconds_ns(value));
    } else if (tag_ == "EXT-X-MEDIA-SEQUENCE") {
      playlist_.first_sequence = required(parse_count(value));
    } else if (tag_ == "EXT-X-ENDLIST") {
      playlist_.has_ended = true;
    } else if (tag_ == "EXT-X-PLAYLIST-TYPE") {
      is_on_demand_ = trimmed(value) == "VOD";
    } else if (tag_ == "EXT-X-STREAM-INF") {
      playlist_.is_master = true;
      next_variant_ = {variant_from(value), hls_attribute(value, "VIDEO")};
    } else if (tag_ == "EXT-X-MEDIA") {
      const std::string address(hls_attribute(value, "URI"));
      if (hls_attribute(value, "TYPE") == "VIDEO" && !address.empty())
        variants_.push_back({{address}, hls_attribute(value, "GROUP-ID"), true});
    } else if (cues_.read_tag(tag_, value, playlist_.segments.size())) {
      playlist_.is_stitched = true;
    }
  }

  // 4.3.2.4. The same segments can have keys in several formats, and one that is open is enough.
  void read_key(std::string_view attributes) {
    const std::string_view method = hls_attribute(attributes, "METHOD");
    const std::string_view format = hls_attribute(attributes, "KEYFORMAT");
    const std::string_view address = hls_attribute(attributes, "URI");
    if (std::exchange(keys_are_used_, false) || method == "NONE") {
      key_.reset();
      drm_systems_.clear();
    }
    if (method == "NONE") return;
    if (address.starts_with("skd:") || (!format.empty() && format != "identity")) {
      if (drm_systems_.size() < kMaxRenditions)
        drm_systems_.emplace_back(format.empty() ? "streamingkeydelivery" : format);
      return;
    }
    if (method != "AES-128" && method != "SAMPLE-AES")
      refuse(fmt::format("has the method '{}', which cannot be decrypted", method.substr(0, 20)));
    if (address.empty()) refuse("has no URI");
    Key& key = key_.emplace(
        Key{std::make_shared<std::string>(address), std::nullopt, method == "SAMPLE-AES"});
    if (const std::string_view text = hls_attribute(attributes, "IV"); !text.empty()) {
      const std::optional<std::vector<uint8_t>> bytes = parse_hexadecimal(text);
      AesBlock& iv = key.iv.emplace();
      if (!bytes || bytes->size() > iv.size()) refuse("has no valid IV");
      std::ranges::copy_backward(*bytes, iv.end());
    }
  }

  // 5.2: without an IV, the segment's sequence number is used.
  void add_key(Resource& resource) const {
    if (!key_) return;
    resource.key_address = key_->address;
    resource.has_encrypted_samples = key_->is_for_samples;
    uint64_t number = playlist_.first_sequence + playlist_.segments.size();
    for (size_t at = resource.iv.size(); number > 0; number >>= 8)
      resource.iv.at(--at) = number & 0xFF;
    resource.iv = key_->iv.value_or(resource.iv);
  }

  void read_map(std::string_view attributes) {
    Resource init{std::string(hls_attribute(attributes, "URI"))};
    if (init.address.empty()) refuse("has no URI");
    if (const std::string_view text = hls_attribute(attributes, "BYTERANGE"); !text.empty()) {
      const ByteRange range = range_from(text);
      init.range = {std::max<int64_t>(range.offset, 0), range.length};
    }
    add_key(init);
    init_ = std::make_shared<Resource>(std::move(init));
  }

  void read_address(std::string_view address) {
    if (next_variant_) {
      next_variant_->variant.address = address;
      variants_.push_back(std::move(*next_variant_));
      next_variant_.reset();
      return;
    }
    if (!std::exchange(has_duration_, false))
      throw MalformedPlaylist(
          fmt::format("line {} of the playlist names a segment without an EXTINF", line_number_));
    if (!key_ && !drm_systems_.empty()) throw PlaylistError(drm_refusal(drm_systems_));
    keys_are_used_ = true;
    Segment segment = std::exchange(next_, {});
    segment.media.address = address;
    segment.init = init_;
    add_key(segment.media);
    if (std::optional<ByteRange>& range = segment.media.range) {
      if (range->offset < 0) range->offset = address == ranged_address_ ? range_end_ : 0;
      ranged_address_ = address;
      range_end_ = std::min(range->offset + range->length, INT64_MAX / 2);
    }
    playlist_.segments.push_back(std::move(segment));
  }

  // 4.3.4.2.1: it has the properties of the variant that names its group.
  void describe_alternative(GroupedVariant& alternative) const {
    const auto main = std::ranges::find_if(variants_, [&](const GroupedVariant& other) {
      return !other.is_alternative && other.video_group == alternative.video_group;
    });
    if (main == variants_.end()) return;
    alternative.variant.rendition = main->variant.rendition;
    alternative.variant.rendition.bits_per_second = 0;  // so that the variant itself is preferred
    alternative.variant.transfer = main->variant.transfer;
  }

  HlsPlaylist playlist_;
  size_t line_number_ = 0;
  std::string_view tag_;
  bool is_on_demand_ = false;
  HlsCues cues_;

  std::vector<GroupedVariant> variants_;
  std::optional<GroupedVariant> next_variant_;

  Segment next_;
  bool has_duration_ = false;
  int64_t total_ns_ = 0;
  std::shared_ptr<const Resource> init_;
  std::optional<Key> key_;
  std::vector<std::string> drm_systems_;
  bool keys_are_used_ = false;  // by a segment, so the next key replaces them
  std::string_view ranged_address_;
  int64_t range_end_ = 0;
};

}  // namespace

HlsPlaylist parse_hls(std::string_view text) {
  text = without_byte_order_mark(text);
  if (!trimmed(text).starts_with("#EXTM3U"))
    throw MalformedPlaylist("the playlist does not begin with #EXTM3U");
  HlsParser parser;
  while (!text.empty()) {
    const size_t end =
        std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }) - text.begin();
    parser.read_line(trimmed(text.substr(0, end)));
    text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
  }
  return parser.finish();
}

}  // namespace hdrb
