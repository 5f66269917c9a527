#include "hdrvideosrc/location.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <optional>
#include <string_view>

#include "base/secrets.h"
#include "base/text.h"
#include "common/handles.h"
#include "hdrvideosrc/read_error.h"

namespace hdrb {
namespace {

ReadError cannot_read(int error_number) {
  return {error_number == ENOENT ? ReadError::Kind::not_found : ReadError::Kind::unreadable,
          fmt::format("cannot read: {}", g_strerror(error_number))};
}

bool path_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

bool is_url(const std::string& text) {
  return gst_uri_is_valid(text.c_str()) && text.compare(text.find(':'), 2, ":/") == 0 &&
         !path_exists(text);
}

std::string scheme_of(const std::string& url) { return lower_case(url.substr(0, url.find(':'))); }

// Not canonical, since `..` after a symbolic link is for the system to resolve.
std::string absolute_path(const std::string& path) {
  return path.starts_with('/') ? path
                               : fmt::format("{}/{}", take_string(g_get_current_dir()), path);
}

template <class Number>
std::optional<Number> whole_number(std::string_view digits) {
  Number number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  const bool is_whole = error == std::errc() && end == digits.data() + digits.size();
  return is_whole ? std::optional(number) : std::nullopt;
}

// A file name with one %d or %0Nd in it. %% is a per cent sign.
struct NamePattern {
  std::string before;
  size_t min_digits = 0;
  std::string after;

  static std::optional<NamePattern> parse(std::string_view name) {
    NamePattern pattern;
    std::string* text = &pattern.before;
    for (size_t i = 0; i < name.size(); ++i) {
      const size_t end = name.find_first_not_of("0123456789", i + 1);
      const bool is_number =
          name[i] == '%' && end != std::string_view::npos && name[end] == 'd' && end - i <= 3;
      if (is_number && text == &pattern.before) {
        pattern.min_digits = whole_number<size_t>(name.substr(i + 1, end - i - 1)).value_or(0);
        text = &pattern.after;
        i = end;
      } else {
        text->push_back(name[i]);
        if (name.substr(i).starts_with("%%")) ++i;
      }
    }
    return text == &pattern.after ? std::optional(pattern) : std::nullopt;
  }

  [[nodiscard]] std::string name(uint64_t number) const {
    const std::string digits = std::to_string(number);
    return fmt::format("{}{}{}{}", before,
                       std::string(min_digits - std::min(min_digits, digits.size()), '0'), digits,
                       after);
  }

  [[nodiscard]] std::optional<uint64_t> number_in(std::string_view file) const {
    if (file.size() <= before.size() + after.size()) return std::nullopt;
    const auto number = whole_number<uint64_t>(
        file.substr(before.size(), file.size() - before.size() - after.size()));
    return number && name(*number) == file ? number : std::nullopt;
  }
};

Location find_sequence(const std::string& path) {
  const std::string folder = path.substr(0, path.rfind('/') + 1);
  const std::optional<NamePattern> pattern = NamePattern::parse(path.substr(folder.size()));
  if (!pattern) throw cannot_read(ENOENT);
  const Owned<GDir, g_dir_close> listing(g_dir_open(folder.c_str(), 0, nullptr));
  if (!listing) throw cannot_read(path_exists(folder) ? EACCES : ENOENT);
  std::vector<uint64_t> numbers;
  while (const char* name = g_dir_read_name(listing.get())) {
    if (const std::optional<uint64_t> number = pattern->number_in(name)) numbers.push_back(*number);
  }
  if (numbers.empty()) {
    throw ReadError(ReadError::Kind::not_found,
                    "cannot read: No such file, and none matches it as a numbered sequence");
  }
  std::ranges::sort(numbers);
  Location sequence{.kind = Location::Kind::sequence, .path = path};
  for (const uint64_t number : numbers) {
    const uint64_t expected = numbers.front() + sequence.frames.size();
    if (number != expected) {
      throw ReadError(ReadError::Kind::not_found,
                      fmt::format("{} is missing from the sequence, which runs from {} to {}",
                                  pattern->name(expected), numbers.front(), numbers.back()));
    }
    sequence.frames.push_back(folder + pattern->name(number));
  }
  return sequence;
}

Location find_path(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    if (errno == ENOENT) return find_sequence(path);
    throw cannot_read(errno);
  }
  if (access(path.c_str(), R_OK) != 0) throw cannot_read(errno);
  if (S_ISDIR(status.st_mode))
    throw ReadError(ReadError::Kind::unreadable, "this is a folder, not a video");
  if (!S_ISREG(status.st_mode)) return {.kind = Location::Kind::pipe, .path = path};
  if (status.st_size == 0) throw ReadError(ReadError::Kind::unreadable, "the file is empty");
  return {.kind = Location::Kind::file, .path = path};
}

Location find_descriptor(int descriptor) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0) throw cannot_read(errno);
  if (S_ISREG(status.st_mode)) return find_path(fmt::format("/dev/fd/{}", descriptor));
  return {.kind = Location::Kind::pipe, .descriptor = descriptor};
}

Location find_url(const std::string& url) {
  const std::string scheme = scheme_of(url);
  const Owned<GstUri, gst_uri_unref> parts(gst_uri_from_string(url.c_str()));
  if (parts && scheme == "fd") {
    const std::string host = take_string(g_strdup(gst_uri_get_host(parts.get())));
    if (const std::optional<int> descriptor = whole_number<int>(host))
      return find_descriptor(*descriptor);
  }
  if (scheme == "file" || scheme == "pushfile") {
    // A file's name may hold a question mark that nobody has escaped.
    const std::string whole = take_string(g_filename_from_uri(url.c_str(), nullptr, nullptr));
    if (path_exists(whole)) return find_path(whole);
    if (parts) return find_path(absolute_path(take_string(gst_uri_get_path(parts.get()))));
  }
  return {.kind = Location::Kind::url, .url = scheme + url.substr(scheme.size())};
}

}  // namespace

std::string Location::public_uri() const {
  if (kind == Kind::url) return without_secrets(url);
  if (descriptor >= 0) return fmt::format("fd://{}", descriptor);
  return take_string(g_filename_to_uri(path.c_str(), nullptr, nullptr));
}

Location find_location(const std::string& text) {
  if (text.empty()) throw ReadError(ReadError::Kind::not_found, "no location is set");
  if (text == "-") return find_descriptor(STDIN_FILENO);
  return is_url(text) ? find_url(text) : find_path(absolute_path(text));
}

bool is_pushed_feed(const std::string& text) {
  if (!is_url(text)) return false;
  const std::string scheme = scheme_of(text);
  return scheme == "udp" || scheme == "rtp" || scheme == "srt" || scheme.starts_with("rtsp") ||
         scheme.starts_with("rtmp");
}

std::string display_name(const std::string& text) {
  if (text == "-") return "standard input";
  return path_exists(text) ? text : without_secrets(text);
}

std::string with_latency_in_us(std::string url) {
  constexpr double kLongestMs = 20000;
  for (const std::string_view key : {"?latency=", "&latency="}) {
    const size_t at = url.find(key);
    if (at == std::string::npos) continue;
    const size_t start = at + key.size();
    const size_t end = std::min(url.find_first_not_of("0123456789", start), url.size());
    const std::optional<double> latency = parse_number(url.substr(start, end - start));
    if (latency && *latency < kLongestMs) url.insert(end, "000");
  }
  return url;
}

}  // namespace hdrb
