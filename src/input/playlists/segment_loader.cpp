#include "input/playlists/segment_loader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "input/bytes/byte_order.h"
#include "input/containers/boxes.h"
#include "input/containers/transport_packet.h"
#include "input/playlists/address.h"
#include "input/playlists/decryption.h"
#include "input/playlists/segment_contents.h"

namespace hdrb {
namespace {

constexpr size_t kMaxSegmentBytes = 256 << 20;

[[noreturn]] void reject_segment(const std::string& cause) {
  throw FetchFailure(ReadError::Kind::malformed, cause);
}

LoadedSegment::Form form_of_segment(std::string_view bytes) {
  constexpr std::array<std::string_view, 9> kFirstBoxes{"ftyp", "styp", "moov", "moof", "sidx",
                                                        "emsg", "prft", "free", "skip"};
  if (bytes.size() >= 8 && std::ranges::count(kFirstBoxes, bytes.substr(4, 4)) > 0)
    return LoadedSegment::Form::mp4;
  const bool has_sync_bytes =
      bytes.size() >= kTransportPacketBytes && bytes[0] == kSyncByte &&
      (bytes.size() == kTransportPacketBytes || bytes[kTransportPacketBytes] == kSyncByte);
  return has_sync_bytes ? LoadedSegment::Form::transport_stream : LoadedSegment::Form::other;
}

// A box that runs on would swallow the start of the next segment.
bool has_whole_boxes(std::string_view bytes) {
  while (bytes.size() >= 8) {
    uint64_t size = big_endian(bytes.substr(0, 4));
    if (size == 1) size = big_endian(bytes.substr(8, 8));
    if (size == 0) return true;
    if (size < 8 || size > bytes.size()) return false;
    bytes.remove_prefix(size);
  }
  return bytes.empty();
}

void check_segment(std::string_view bytes) {
  if (bytes.empty()) reject_segment("it is empty");
  const LoadedSegment::Form form = form_of_segment(bytes);
  if (form == LoadedSegment::Form::mp4 && !has_whole_boxes(bytes))
    reject_segment("it is truncated");
  // Such as an error page that came with the status 200.
  const bool is_text = std::ranges::all_of(bytes.substr(0, 64), [](char c) {
    return (c >= ' ' && c <= '~') || c == '\n' || c == '\r' || c == '\t';
  });
  if (form == LoadedSegment::Form::other && is_text) reject_segment("this is text, not a video");
}

bool looks_cut_off(std::string_view bytes, int64_t duration_ns) {
  return form_of_segment(bytes) == LoadedSegment::Form::transport_stream &&
         (bytes.size() % kTransportPacketBytes != 0 ||
          transport_segment_contents(bytes).is_well_short_of(duration_ns));
}

bool may_hold_only_sound(const LoadedSegment& loaded) {
  // An MP4 track of sound has this handler type (ISO/IEC 14496-12, 12.2.1).
  if (loaded.form == LoadedSegment::Form::mp4)
    return loaded.init && loaded.init->find("soun") != std::string::npos &&
           !box_at(loaded.bytes, "moof/traf").empty();
  if (loaded.form != LoadedSegment::Form::transport_stream) return false;
  const SegmentContents contents = transport_segment_contents(loaded.bytes);
  return !contents.has_video && contents.duration_ns > 0 &&
         !contents.is_well_short_of(loaded.segment.duration_ns);
}

}  // namespace

const AesBlock& SegmentLoader::key_at(const std::string& address) {
  constexpr size_t kKeptKeys = 4;
  if (const auto known = keys_.find(address); known != keys_.end()) return known->second;
  AesBlock key{};
  const Fetched fetched = fetcher_.fetch(address, std::nullopt, key.size());
  if (fetched.bytes.size() != key.size()) reject_segment("it is not 16 bytes long");
  std::ranges::copy(fetched.bytes, key.begin());
  if (keys_.size() == kKeptKeys) keys_.clear();
  return keys_[address] = key;
}

// `name` says what is being fetched, for a failure.
Fetched SegmentLoader::fetch(const Resource& resource, int64_t duration_ns, std::string& name) {
  const AesBlock* key = nullptr;
  if (resource.key_address) {
    name = fmt::format("the key {}", address_name(*resource.key_address));
    key = &key_at(*resource.key_address);
  }
  name = address_name(resource.address);
  if (resource.range) name += fmt::format(" from byte {}", resource.range->offset);
  size_t last_size = 0;
  return fetcher_.fetch(resource.address, resource.range, kMaxSegmentBytes, [&](Fetched& fetched) {
    std::string& bytes = fetched.bytes;
    if (key != nullptr && !resource.has_encrypted_samples) {
      if (bytes.size() % key->size() != 0) reject_segment("it is truncated, or is not encrypted");
      if (!decrypt_segment(bytes, *key, resource.iv)) reject_segment("its key does not decrypt it");
    }
    check_segment(bytes);
    fetched.may_be_cut_off = fetched.may_be_cut_off && looks_cut_off(bytes, duration_ns);
    // If it comes the same twice, that is all that the server has.
    if (fetched.may_be_cut_off && std::exchange(last_size, bytes.size()) != bytes.size())
      reject_segment("the download is truncated");
  });
}

void SegmentLoader::load_init(const Resource& resource, std::string& name) {
  if (resource.address == init_resource_.address && resource.range == init_resource_.range) return;
  Fetched fetched = fetch(resource, 0, name);
  if (fetched.is_too_large) reject_segment("it is too large");
  if (!init_ || *init_ != fetched.bytes)
    init_ = std::make_shared<std::string>(std::move(fetched.bytes));
  init_resource_ = resource;
}

LoadedSegment SegmentLoader::load(Segment listed) {
  LoadedSegment loaded{std::move(listed)};
  const Segment& segment = loaded.segment;
  if (segment.begins_stretch) {
    // An encoder that restarts writes new files under the old names.
    keys_.clear();
    init_resource_ = {};
  }
  if (segment.is_gap) return loaded;
  std::string name = address_name(segment.media.address);
  try {
    if (segment.init) {
      load_init(*segment.init, name);
      loaded.init = init_;
    }
    Fetched fetched = segment.is_whole_file && !segment.init
                          ? Fetched{.is_too_large = true}
                          : fetch(segment.media, segment.duration_ns, name);
    if (fetched.is_too_large) {
      if (segment.init || segment.media.range || segment.media.key_address)
        reject_segment(fmt::format("it is larger than the limit of {} MB", kMaxSegmentBytes >> 20));
      loaded.file = fetcher_.open(segment.media.address);
    }
    if (segment.media.has_encrypted_samples)
      loaded.segment.sample_key = key_at(*segment.media.key_address);
    loaded.may_be_cut_off = fetched.may_be_cut_off;
    loaded.bytes = std::move(fetched.bytes);
    loaded.form = form_of_segment(loaded.bytes);
    if (loaded.init && form_of_segment(*loaded.init) == LoadedSegment::Form::mp4 &&
        loaded.form != LoadedSegment::Form::mp4) {
      // HLS has no way to end an EXT-X-MAP, so it stays on over adverts in transport streams.
      if (loaded.form != LoadedSegment::Form::transport_stream)
        reject_segment("it is not an MP4 fragment");
      loaded.init.reset();
    }
    loaded.segment.may_be_only_sound = may_hold_only_sound(loaded);
  } catch (const FetchFailure& failure) {
    loaded.segment.is_gap = true;
    if (!segment.may_be_absent || failure.kind != ReadError::Kind::not_found) {
      loaded.fault = fmt::format("{} ({})", name, failure.what());
    } else {
      loaded.segment.shown_until_ns = 0;
    }
  }
  return loaded;
}

const LoadedSegment* SegmentLoader::peek() {
  try {
    if (!next_ && !failure_) {
      if (ahead_.valid()) {
        next_ = ahead_.get();
      } else if (std::optional<Segment> segment = list_.next()) {
        next_ = load(std::move(*segment));
      }
    }
  } catch (const std::runtime_error&) {
    failure_ = std::current_exception();
  }
  return next_ ? &*next_ : nullptr;
}

std::optional<LoadedSegment> SegmentLoader::take() {
  if (peek() == nullptr && failure_) std::rethrow_exception(failure_);
  std::optional<LoadedSegment> taken = std::exchange(next_, std::nullopt);
  if (!taken || taken->file || !fetcher_.is_remote()) return taken;
  try {
    if (std::optional<Segment> segment = list_.next_listed())
      ahead_ = std::async(std::launch::async, &SegmentLoader::load, this, std::move(*segment));
  } catch (const std::runtime_error&) {
    failure_ = std::current_exception();
  }
  return taken;
}

void SegmentLoader::leave_period() {
  const LoadedSegment* next = ahead_.valid() ? peek() : nullptr;
  if (next != nullptr && next->segment.begins_stretch) return;
  next_.reset();
  list_.leave_period();
}

void SegmentLoader::forget() {
  fetcher_.cancelled = true;
  ahead_ = {};  // waits for its thread
  fetcher_.cancelled = false;
  next_.reset();
  failure_ = nullptr;
}

}  // namespace hdrb
