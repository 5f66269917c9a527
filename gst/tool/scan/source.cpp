#include "tool/scan/source.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <stdexcept>

#include "common/handles.h"
#include "input/location.h"
#include "input/read_error.h"
#include "tool/pipeline.h"

namespace hdrb {
namespace {

// Only samples are hashed, because otherwise every part of a job would read the whole file.
constexpr uint64_t kSamples = 64;
constexpr uint64_t kSampleBytes = 16384;

// Hashes one sample of the file: `place` 0 is at its start, and kSamples at its end. Returns the
// file's size.
uint64_t digest_sample(GChecksum* digest, const std::string& path, uint64_t place) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  const uint64_t size_bytes = std::max<std::streamoff>(file.tellg(), 0);
  std::vector<char> sample(std::min(size_bytes, kSampleBytes));
  file.seekg(static_cast<std::streamoff>(
      gst_util_uint64_scale(size_bytes - sample.size(), place, kSamples)));
  if (!file.read(sample.data(), std::ssize(sample)))
    throw std::runtime_error(fmt::format("{}: cannot read the whole file", path));
  g_checksum_update(digest, reinterpret_cast<const guchar*>(sample.data()), std::ssize(sample));
  return size_bytes;
}

}  // namespace

Source find_source(const std::string& file_or_uri) {
  const std::string name = display_name(file_or_uri);
  try {
    Location location = find_location(file_or_uri);
    return {name, location.kind == Location::Kind::url ? location.url : location.public_uri(),
            location.kind == Location::Kind::file ? location.path : "", std::move(location.frames),
            location.kind == Location::Kind::pipe || is_pushed_feed(file_or_uri)};
  } catch (const ReadError& error) {
    throw std::runtime_error(fmt::format("{}: {}", name, error.what()));
  }
}

ObjectPtr<GstElement> make_video_source(const std::string& uri, int stream, GstElement* meter) {
  guint threads = 0;
  g_object_get(meter, "n-threads", &threads, nullptr);
  ObjectPtr<GstElement> source = make_element("hdrvideosrc");
  g_object_set(source.get(), "location", uri.c_str(), "stream", stream, "n-threads", threads,
               nullptr);
  Value rate(GST_TYPE_FRACTION);
  g_object_get_property(G_OBJECT(meter), "frame-rate", rate.get());
  GParamSpec* allowed = property_of(source.get(), "frame-rate");
  if (!g_param_value_validate(allowed, rate.get()))
    g_object_set_property(G_OBJECT(source.get()), "frame-rate", rate.get());
  return source;
}

std::string source_id(const Source& source) {
  const std::vector<std::string>& frames = source.frames;
  if (source.path.empty() && frames.empty()) return "";
  const Owned<GChecksum, g_checksum_free> digest(g_checksum_new(G_CHECKSUM_SHA256));
  uint64_t size_bytes = 0;
  for (uint64_t place = 0; place <= kSamples; ++place) {
    size_bytes = digest_sample(
        digest.get(), frames.empty() ? source.path : frames[(frames.size() - 1) * place / kSamples],
        place);
  }
  return fmt::format("{}-{:.32}", frames.empty() ? size_bytes : frames.size(),
                     g_checksum_get_string(digest.get()));
}

}  // namespace hdrb
