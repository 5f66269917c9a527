#include "tool/scan/source.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <vector>

#include "common/handles.h"
#include "common/source_name.h"

namespace hdrb {
namespace {

Source file_source(const std::string& name, const std::string& path) {
  namespace fs = std::filesystem;
  const auto refuse = [&](const std::string& cause) {
    return std::runtime_error(name + ": " + cause);
  };
  const auto cannot_read = [&] {
    return refuse("cannot read: " + std::generic_category().message(errno));
  };
  if (access(path.c_str(), R_OK) != 0) throw cannot_read();
  if (fs::is_directory(path)) throw refuse("this is a folder, not a video");
  if (!fs::is_regular_file(path)) {
    // Unlike filesrc, fdsrc can be stopped while it waits on a pipe. It stays open until we exit.
    // The opening must not wait for a writer either.
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0 || fcntl(descriptor, F_SETFL, 0) != 0) throw cannot_read();
    return {name, "fd://" + std::to_string(descriptor), ""};
  }
  if (fs::file_size(path) == 0) throw refuse("the file is empty");
  std::error_code unlinked;  // as a file behind /dev/fd may be
  const fs::path real = fs::canonical(path, unlinked);
  return {name,
          take_string(
              g_filename_to_uri((unlinked ? fs::absolute(path) : real).c_str(), nullptr, nullptr)),
          path};
}

// The file behind a URI, in any of the spellings by which GStreamer would open it. Else empty.
std::string local_path(const std::string& uri) {
  if (std::string path = take_string(g_filename_from_uri(uri.c_str(), nullptr, nullptr));
      !path.empty())
    return path;
  const Owned<GstUri, gst_uri_unref> parts(gst_uri_from_string(uri.c_str()));
  if (!parts) return "";
  const std::string host = take_string(g_strdup(gst_uri_get_host(parts.get())));
  const auto is = [&](const char* protocol) {
    return gst_uri_has_protocol(uri.c_str(), protocol) != FALSE;
  };
  if (!host.empty() && !is("fd") && !is("file") && !is("pushfile")) return "";
  const std::string path =
      is("fd") ? "/dev/fd/" + host : take_string(gst_uri_get_path(parts.get()));
  std::error_code absent;
  return std::filesystem::is_regular_file(path, absent) ? path : "";
}

}  // namespace

Source find_source(const std::string& file_or_uri) {
  if (file_or_uri == "-") {
    return std::filesystem::is_regular_file("/dev/stdin")
               ? file_source("standard input", "/dev/stdin")
               : Source{"standard input", "fd://0", ""};
  }
  const bool is_uri = gst_uri_is_valid(file_or_uri.c_str()) &&
                      file_or_uri.find(":/") != std::string::npos &&
                      access(file_or_uri.c_str(), F_OK) != 0;
  if (!is_uri) return file_source(file_or_uri, file_or_uri);
  const std::string path = local_path(file_or_uri);
  return path.empty() ? Source{without_password(file_or_uri), file_or_uri, ""}
                      : file_source(file_or_uri, path);
}

std::string source_id(const Source& source) {
  // Reading it all would cost each part of a long job as much as the whole.
  constexpr uint64_t kSamples = 64;
  constexpr uint64_t kSampleBytes = 16384;
  if (source.path.empty()) return "";
  const uint64_t size = std::filesystem::file_size(source.path);
  const uint64_t last_start = size - std::min(size, kSampleBytes);
  const Owned<GChecksum, g_checksum_free> digest(g_checksum_new(G_CHECKSUM_SHA256));
  std::ifstream file(source.path, std::ios::binary);
  std::vector<char> sample(size - last_start);
  for (uint64_t i = 0; i <= kSamples; ++i) {
    file.seekg(static_cast<std::streamoff>(gst_util_uint64_scale(last_start, i, kSamples)));
    if (!file.read(sample.data(), std::ssize(sample)))
      throw std::runtime_error(source.name + ": cannot read it all");
    g_checksum_update(digest.get(), reinterpret_cast<const guchar*>(sample.data()),
                      std::ssize(sample));
  }
  return std::to_string(size) + "-" +
         std::string(g_checksum_get_string(digest.get())).substr(0, 32);
}

}  // namespace hdrb
