#include "report/m3u_writer.h"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <stdexcept>

#include "base/percent_coding.h"
#include "base/text.h"
#include "report/m3u_options.h"

namespace hdrb {
namespace {

constexpr std::string_view kM3uHeader = "#EXTM3U";
constexpr std::string_view kTrimmedMark = "# Trimmed by hdrbrightness playlist";

std::string file_url(const std::string& absolute_path) {
  return "file://" + percent_encoded(absolute_path, R"(!"$&'()*+,/:;<=>@[\]^`{|})");
}

// `folder` is empty for standard output, whose text may be saved anywhere.
std::string item_line(const std::string& item_path, const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  const fs::path item(item_path);
  const fs::path absolute =
      fs::weakly_canonical(fs::absolute(item).parent_path()) / item.filename();
  const std::string line = item.is_absolute() ? item
                           : folder.empty()   ? absolute
                                              : absolute.lexically_relative(folder);
  const bool reads_back = trimmed(line) == line && !line.starts_with('#') &&
                          !lower_case(line).starts_with("file:") &&
                          line.find_first_of("\r\n") == std::string::npos;
  return reads_back ? line : file_url(absolute);
}

std::filesystem::path folder_of_file(const std::string& path) {
  return std::filesystem::weakly_canonical(std::filesystem::absolute(path).parent_path());
}

void append_kept_lines(const std::vector<std::string>& lines, std::string& text) {
  for (const std::string& line : lines) {
    if (line != kM3uHeader && line != kTrimmedMark) text += line + '\n';
  }
}

}  // namespace

std::string trimmed_m3u_text(const RunningOrder& order, const std::string& path) {
  const bool is_standard_output = path == "-" || path == "/dev/stdout";
  const std::filesystem::path folder = is_standard_output ? "" : folder_of_file(path);
  const bool stays_in_folder = !order.path.empty() && folder == folder_of_file(order.path);
  std::string text = fmt::format("{}\n{}\n", kM3uHeader, kTrimmedMark);
  if (!order.gain_options.empty())
    text += fmt::format("{}{}\n", kGainOptionsMark, joined(order.gain_options, " "));
  for (const PlaylistEntry& entry : order.entries) {
    append_kept_lines(entry.lines_before, text);
    const double gain_stops = std::round(entry.gain_stops * 1e9) / 1e9;  // a sum of two decimals
    if (gain_stops != 0.0) text += fmt::format("{}gain={}\n", kOwnM3uTag, gain_stops);
    text += (stays_in_folder ? entry.line : item_line(entry.path, folder)) + '\n';
  }
  append_kept_lines(order.last_lines, text);
  return text;
}

bool is_trimmed_m3u(const std::string& path) {
  try {
    LineReader lines(path, [] { return false; });
    const std::optional<LineReader::Line> second = lines.next() ? lines.next() : std::nullopt;
    return second && second->text == kTrimmedMark;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace hdrb
