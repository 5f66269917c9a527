#include "input/bytes/input.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "base/secrets.h"
#include "input/bytes/byte_order.h"
#include "input/containers/container_units.h"
#include "input/containers/heif_items.h"
#include "input/ffmpeg_log.h"
#include "input/playlists/playlist_text.h"
#include "input/read_error.h"
#include "input/time/monotonic.h"

namespace hdrb {
namespace {

constexpr int kIoBufferBytes = 65536;
constexpr size_t kKeptHeadBytes = 4096;

// Only the extension helps to find the format. FFmpeg could mistake the rest of the name for a
// pattern or a protocol.
std::string name_for_probing(const Location& location) {
  const std::string name =
      location.kind == Location::Kind::url ? without_secrets(location.url) : location.path;
  const size_t dot = name.find_last_of("./%");
  return fmt::format("input{}",
                     dot != std::string::npos && name[dot] == '.' ? name.substr(dot) : "");
}

bool is_plain_text(std::string_view head) {
  return std::ranges::all_of(head, [](unsigned char byte) {
    return byte >= ' ' || byte == '\n' || byte == '\r' || byte == '\t';
  });
}

// FFmpeg would render a text file in these formats as video.
bool is_text_art(const AVInputFormat& format) {
  return av_match_name(format.name, "tty,bin,xbin,adf,idf") != 0;
}

void refuse_headerless_video(const std::string& name, bool has_header) {
  if (has_header || av_match_ext(name.c_str(), "yuv,rgb,cif,qcif,v210,yuv10,p010,nv12") == 0)
    return;
  throw ReadError(
      ReadError::Kind::unsupported,
      "this is raw video, which states neither its size nor its pixel format. Pipe it "
      "in with those, as in: ffmpeg -f rawvideo -pix_fmt yuv420p10le -s 3840x2160 -r 50 "
      "-i FILE -c copy -f nut - | hdrbrightness scan -");
}

// For a composition playlist of IMF (SMPTE ST 2067-3). FFmpeg 5 never picks that demuxer itself.
const AVInputFormat* composition_format(std::string_view head) {
  head = head.substr(0, kKeptHeadBytes);
  if (!is_plain_text(head) || head.find("CompositionPlaylist") == std::string_view::npos)
    return nullptr;
  const bool is_imf = head.find("/2067-3/") != std::string_view::npos;
  if (const AVInputFormat* format = av_find_input_format("imf"); format != nullptr && is_imf)
    return format;
  throw ReadError(ReadError::Kind::unsupported,
                  fmt::format("this is {} composition playlist, which the installed FFmpeg cannot "
                              "read: give its MXF picture track file instead",
                              is_imf ? "an IMF" : "a cinema"));
}

}  // namespace

bool is_image_format(const AVInputFormat& format) {
  const std::string_view name = format.name;
  return name.starts_with("image2") || name.ends_with("_pipe");
}

bool has_image_parser(const AVInputFormat& format) {
  return av_match_name(
             format.name,
             "png_pipe,jpeg_pipe,j2k_pipe,dpx_pipe,bmp_pipe,ppm_pipe,pgm_pipe,pam_pipe") != 0;
}

Input::Input(const Location& location, const ReadContext& context)
    : Input(open_bytes(location, context), location, context) {}

Input::Input(std::unique_ptr<ByteStream> bytes, const Location& location,
             const ReadContext& context)
    : context_(context), bytes_(std::move(bytes)) {
  make_io(seekable());
  find_format(location);
  if (is_playlist() || av_match_name("mpegts", format_->name) == 0) splice_finder_.reset();
  if (is_playlist()) return;
  const bool needs_file = is_image_format(*format_)
                              ? !has_image_parser(*format_)
                              : av_match_name("mov", format_->name) != 0 &&
                                    (!has_mp4_index_first(head_) || is_heif_still(head_));
  if (needs_file && !seekable()) {
    std::unique_ptr<ByteStream> copy = spool_to_file(io(), bytes_->size_bytes.value_or(0));
    throw_if_failed();
    bytes_ = std::move(copy);
    offset_ = 0;
    make_io(true);
  }
}

bool Input::is_playlist() const {
  return playlist_kind(head_) ||
         (format_ != nullptr && av_match_name(format_->name, "hls,dash") != 0);
}

void Input::release_head() {
  head_limit_bytes_ = kKeptHeadBytes;
  head_.resize(std::min(head_.size(), kKeptHeadBytes));
  head_.shrink_to_fit();
}

ReadAt Input::random_reader() {
  return [this](uint64_t offset, uint64_t count) {
    constexpr uint64_t kBlockBytes = 1 << 20;
    std::string bytes = head_.substr(std::min<uint64_t>(offset, head_.size()), count);
    while (seekable() && offset <= INT64_MAX / 2 && bytes.size() < count) {
      const size_t done = bytes.size();
      bytes.resize(done + std::min(count - done, kBlockBytes));
      const int got = bytes_->read(static_cast<int64_t>(offset + done),
                                   {reinterpret_cast<uint8_t*>(&bytes[done]), bytes.size() - done});
      bytes.resize(done + std::max(got, 0));
      if (got <= 0) break;
    }
    context_.throw_if_interrupted();
    return bytes;
  };
}

void Input::free_io(AVIOContext** io) {
  av_freep(&(*io)->buffer);
  avio_context_free(io);
}

void Input::make_io(bool can_seek) {
  const auto on_read = [](void* self, uint8_t* data, int size) {
    auto& input = *static_cast<Input*>(self);
    try {
      return input.read({data, static_cast<size_t>(size)});
    } catch (const std::exception&) {
      input.failure_ = std::current_exception();
      return AVERROR(EIO);
    }
  };
  const auto on_seek = +[](void* self, int64_t offset, int whence) {
    return static_cast<Input*>(self)->seek(offset, whence);
  };
  io_.reset(allocated(
      avio_alloc_context(static_cast<uint8_t*>(allocated(av_malloc(kIoBufferBytes))),
                         kIoBufferBytes, 0, this, on_read, nullptr, can_seek ? on_seek : nullptr)));
}

void Input::find_format(const Location& location) {
  const ThreadErrors errors;
  const int score =
      av_probe_input_buffer2(io(), &format_, name_for_probing(location).c_str(), nullptr, 0, 0);
  throw_if_failed();
  if (head_.empty()) throw ReadError(ReadError::Kind::unreadable, "it is empty");
  if (is_playlist()) return;
  if (is_heif_still(head_)) {
    format_ = av_find_input_format("mov");
    return;
  }
  refuse_headerless_video(name_for_probing(location), score > AVPROBE_SCORE_EXTENSION);
  if (const AVInputFormat* composition = composition_format(head_)) {
    format_ = composition;
    return;
  }
  // A low score is a guess from the extension alone.
  const bool recognised = score > AVPROBE_SCORE_MAX / 20 && !is_text_art(*format_);
  if (recognised) return;
  if (is_plain_text(head().substr(0, kKeptHeadBytes)))
    throw ReadError(ReadError::Kind::no_video, "this is text, not a video");
  if (check_truncation() == Truncation::certain)
    throw ReadError(ReadError::Kind::malformed, kTruncatedCause);
  if (score < 0 || is_text_art(*format_) || av_match_name("mov", format_->name) != 0)
    throw ReadError(ReadError::Kind::unknown_type, "the type of its data is unknown");
}

int Input::read_source(std::span<uint8_t> into) {
  if (!unread_.empty()) {
    const size_t count = unread_.copy(reinterpret_cast<char*>(into.data()), into.size());
    unread_.erase(0, count);
    return static_cast<int>(count);
  }
  const int64_t start_ns = monotonic_ns();
  const int count = bytes_->read(offset_, into);
  longest_wait_ns_ = std::max(longest_wait_ns_, monotonic_ns() - start_ns);
  if (count >= 0 || count == AVERROR_EOF) return count;
  context_.throw_if_interrupted();
  const bool ended_early = bytes_->size_bytes && !bytes_->local_file;
  throw ReadError(ReadError::Kind::unreadable,
                  ended_early ? fmt::format("the download is truncated, at byte {} of {}: {}",
                                            offset_, *bytes_->size_bytes, av_error_text(count))
                              : fmt::format("reading failed: {}", av_error_text(count)));
}

int Input::read(std::span<uint8_t> into) {
  if (failure_) return AVERROR(EIO);
  if (splice_offset_ && offset_ >= *splice_offset_) return AVERROR_EOF;
  const int count = read_source(into);
  if (count < 0) return count;
  std::span<const uint8_t> got = into.first(count);
  const int64_t seen_bytes = watched_offset_ - offset_;
  if (splice_finder_ && !splice_offset_ && seen_bytes >= 0 && seen_bytes < count) {
    if (const std::optional<size_t> before = splice_finder_->feed(got.subspan(seen_bytes)))
      splice_offset_ = watched_offset_ + static_cast<int64_t>(*before);
    const int64_t end = splice_offset_.value_or(offset_ + count);
    cue_finder_.feed(watched_offset_, got.subspan(seen_bytes, end - watched_offset_));
    watched_offset_ = offset_ + count;
  }
  if (splice_offset_ && offset_ + count > *splice_offset_) {
    if (!seekable()) unread_.insert(0, as_text(got.subspan(*splice_offset_ - offset_)));
    got = got.first(*splice_offset_ - offset_);
  }
  if (offset_ == std::ssize(head_))
    head_ += as_text(got).substr(0, head_limit_bytes_ - head_.size());
  if (!bytes_->local_file) truncation_.feed(offset_, as_text(got));
  offset_ += std::ssize(got);
  return got.empty() ? AVERROR_EOF : static_cast<int>(got.size());
}

int64_t Input::seek(int64_t offset, int whence) {
  if (whence == AVSEEK_SIZE) return bytes_->size_bytes.value_or(AVERROR(ENOSYS));
  if (whence != SEEK_SET || offset < 0) return AVERROR(EINVAL);
  return offset_ = offset;
}

void Input::throw_if_failed() const {
  context_.throw_if_interrupted();
  if (failure_) std::rethrow_exception(failure_);
}

Truncation Input::check_truncation() {
  const int64_t size_bytes = bytes_->size_bytes.value_or(offset_);
  std::array<uint8_t, 4 * kHeadBytes> block{};
  while (bytes_->local_file && truncation_.wants_more()) {
    const auto offset = static_cast<int64_t>(truncation_.wanted_offset());
    const int count = offset < size_bytes ? bytes_->read(offset, block) : 0;
    if (count <= 0) break;
    truncation_.feed(offset, as_text(std::span(block).first(count)));
  }
  // The size of a pipe is known only at its end.
  if (!bytes_->size_bytes && avio_feof(io()) == 0) return Truncation::none_seen;
  return truncation_.finish(size_bytes);
}

void Input::follow_pid(int pid) {
  if (splice_finder_) splice_finder_->follow(pid);
}

void Input::resume_after_splice() {
  watched_offset_ = offset_ = std::exchange(splice_offset_, std::nullopt).value();
  splice_finder_.emplace();
  make_io(false);
  io_->pos = offset_;  // so that the packets' positions run on
}

void Input::watch_from_here() {
  watched_offset_ = offset_;
  if (splice_finder_) splice_finder_->skip();
}

}  // namespace hdrb
