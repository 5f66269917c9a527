#include "input/location.h"

#include <dirent.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <optional>
#include <string_view>
#include <system_error>

#include "base/owned.h"
#include "base/percent_coding.h"
#include "base/secrets.h"
#include "base/text.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

ReadError cannot_read(int error_number) {
  return {error_number == ENOENT ? ReadError::Kind::not_found : ReadError::Kind::unreadable,
          fmt::format("cannot read: {}", std::generic_category().message(error_number))};
}

bool path_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

// RFC 3986, 3.1. A scheme of one letter would be a drive.
bool is_url(const std::string& text) {
  const size_t end = lower_case(text).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-.");
  return end != std::string::npos && end >= 2 && text[0] >= 'A' &&
         text.compare(end, 2, ":/") == 0 && !path_exists(text);
}

std::string scheme_of(const std::string& url) { return lower_case(url.substr(0, url.find(':'))); }

// Not canonical, since `..` after a symbolic link is for the system to resolve.
std::string absolute_path(const std::string& path) {
  if (path.starts_with('/')) return path;
  std::error_code error;
  const std::string folder = std::filesystem::current_path(error);
  if (error) throw cannot_read(error.value());
  return fmt::format("{}/{}", folder, path);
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
  const Owned<DIR, closedir> listing(opendir(folder.c_str()));
  if (!listing) throw cannot_read(path_exists(folder) ? EACCES : ENOENT);
  std::vector<uint64_t> numbers;
  while (const dirent* entry = readdir(listing.get())) {
    if (const auto number = pattern->number_in(entry->d_name)) numbers.push_back(*number);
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
    throw ReadError(ReadError::Kind::unreadable,
                    "this is a folder, not a video; name the files in it");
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
  std::string_view rest = std::string_view(url).substr(scheme.size() + 1);
  std::string_view host;
  if (rest.starts_with("//")) {
    host = rest.substr(2, rest.find_first_of("/?#", 2) - 2);
    rest.remove_prefix(2 + host.size());
  }
  if (const std::optional<int> descriptor = whole_number<int>(host); descriptor && scheme == "fd")
    return find_descriptor(*descriptor);
  if (scheme == "file" || scheme == "pushfile") {
    // A file's name may hold a question mark that nobody has escaped.
    const std::string whole = percent_decoded(rest);
    if (path_exists(whole)) return find_path(whole);
    return find_path(absolute_path(percent_decoded(rest.substr(0, rest.find_first_of("?#")))));
  }
  return {.kind = Location::Kind::url, .url = scheme + url.substr(scheme.size())};
}

}  // namespace

std::string Location::public_uri() const {
  if (kind == Kind::url) return without_secrets(url);
  if (descriptor >= 0) return fmt::format("fd://{}", descriptor);
  return fmt::format("file://{}", percent_encoded(path, "!$&'()*+,/:=@"));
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
