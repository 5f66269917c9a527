#include "record/log_reader.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "record/event_fields.h"
#include "record/field_access.h"
#include "record/json.h"

namespace hdrb {
namespace {

// Such a name can head a CSV column as it is.
bool is_field_name(const std::string& name) {
  return !name.empty() && name[0] >= 'a' && name[0] <= 'z' &&
         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-._") == std::string::npos;
}

}  // namespace

LogReader::LogReader(const std::string& path, const Interrupted& interrupted)
    : lines_(path, interrupted) {
  const std::optional<LineReader::Line> line = lines_.next();
  if (!line) {
    throw std::runtime_error(
        fmt::format("{}: {}", path, interrupted() ? "interrupted" : "the log is empty"));
  }
  try {
    header_ = header_from_fields(parse_json_object(line->text));
  } catch (const std::invalid_argument& error) {
    lines_.fail(fmt::format("not an hdrbrightness log: {}", error.what()));
  } catch (const std::domain_error& error) {
    lines_.fail(error.what());
  }
  if (header_.start) next_frame_ = header_.start->frame;
}

std::optional<LogEntry> LogReader::next() {
  while (const std::optional<LineReader::Line> line = lines_.next()) {
    bool parsed = false;
    try {
      const Fields fields = parse_json_object(line->text);
      parsed = true;
      if (std::optional<LogEntry> entry = read_entry(fields)) return entry;
    } catch (const std::invalid_argument& error) {
      // A writer that is killed leaves the start of a line; a power cut may leave zeros.
      const bool truncated =
          !parsed && !line->ended && (line->text[0] == '{' || line->text[0] == '\0');
      if (!truncated) lines_.fail(error.what());
      ends_in_mid_line_ = true;
    }
  }
  return std::nullopt;
}

std::optional<LogEntry> LogReader::read_entry(const Fields& line) {
  if (find_field(line, "format") != nullptr)
    throw std::invalid_argument("a second log begins here; give each log as a file of its own");
  if (line.size() != 1 || line[0].name == "frame") return read_frame(line);
  const std::string& key = line[0].name;
  if (const std::optional<LineKind> kind = enum_named<LineKind>(key))
    return read_keyed_line(*kind, line);
  // Events follow from the frames, and a report finds them again.
  if (std::ranges::count(event_kinds(), key, &EventKind::name) > 0) return std::nullopt;
  return skip_unknown_line(key);
}

std::optional<LogEntry> LogReader::read_keyed_line(LineKind kind, const Fields& line) {
  const auto object = [&] { return required_field<Fields>(line, name_of(kind)); };
  const auto text = [&] { return required_field<std::string>(line, name_of(kind)); };
  // A player may rewind after EOS, or end the programme.
  if (kind != LineKind::restart && kind != LineKind::end_programme) ends_with_summary_ = false;
  stated_reason_.reset();
  switch (kind) {
    case LineKind::signal:
      conditions_ = conditions_from_fields(object());
      has_conditions_ = true;
      break;
    case LineKind::warning: return warning_from_fields(object());
    case LineKind::lead_in:
      return LeadIn{required_field<uint64_t>(object(), "stream-time"),
                    required_field<double>(object(), "il")};
    case LineKind::restart: {
      const std::optional<Restart> cause = enum_named<Restart>(text());
      if (!cause) throw std::invalid_argument("the cause of the restart is unknown");
      if (cause == Restart::reset) next_frame_ = programme_frames_ = 0;
      return *cause;
    }
    case LineKind::end_programme:
      check_frame_count(object());
      programme_frames_ = 0;
      return ProgrammeEnd{};
    case LineKind::summary:
      check_frame_count(object());
      ends_with_summary_ = true;
      break;
    case LineKind::lost:
      required_field<uint64_t>(line, name_of(kind));
      lost_lines_ = true;
      next_frame_.reset();
      break;
    case LineKind::incomplete: stated_reason_ = text(); break;
  }
  return std::nullopt;
}

std::optional<LogEntry> LogReader::skip_unknown_line(const std::string& key) {
  constexpr size_t kMaxNamedKeys = 16;
  constexpr size_t kMaxKeyBytes = 64;
  if (unknown_keys_.size() == kMaxNamedKeys || !unknown_keys_.insert(key).second)
    return std::nullopt;
  return Warning{
      fmt::format("The log has lines of the kind '{}', which this release does not know. "
                  "They are skipped.",
                  key.substr(0, kMaxKeyBytes))};
}

Reading LogReader::read_frame(const Fields& fields) {
  ends_with_summary_ = false;
  stated_reason_.reset();
  Reading reading = reading_from_fields(fields);
  required_field<uint64_t>(fields, "timestamp");
  if (!has_conditions_) throw std::invalid_argument("a frame comes before any signal line");
  if (next_frame_ && reading.frame != *next_frame_) {
    throw std::invalid_argument(
        fmt::format("found frame {}, but expected frame {}", reading.frame, *next_frame_));
  }
  for (const Field& field : reading.unknown_fields) {
    if (!is_field_name(field.name))
      throw std::invalid_argument(fmt::format("'{}' is not a field's name", field.name));
  }
  // IL follows from the mean luminance, so comparing them finds a corrupted digit. After lost lines
  // the black floor is uncertain, so the check is skipped.
  const double il = image_level(reading.light.mean_nits, conditions_.black_floor_nits);
  if (!lost_lines_ && std::abs(il - reading.il) > 1e-6)
    throw std::invalid_argument("'il' does not match 'mean-luminance'");
  next_frame_ = reading.frame + 1;
  ++programme_frames_;
  return reading;
}

void LogReader::check_frame_count(const Fields& summary) const {
  const auto frames = required_field<uint64_t>(summary, "frames");
  if (frames != programme_frames_ && !lost_lines_) {
    throw std::invalid_argument(
        fmt::format("the summary counts {} frames, but the log has {}", frames, programme_frames_));
  }
}

std::optional<std::string> LogReader::incomplete() const {
  if (stated_reason_) return stated_reason_;
  if (lost_lines_) return "lines of the log were lost as it was written";
  if (ends_with_summary_ && !ends_in_mid_line_) return std::nullopt;
  return "the log is unfinished, and was read up to its last whole line";
}

bool is_log_file(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return false;
  try {
    LineReader lines(path, [] { return false; });
    const std::optional<LineReader::Line> first = lines.next();
    return first && first->text.starts_with('{') &&
           first->text.find(fmt::format("\"{}\"", kLogFormatName)) != std::string_view::npos;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace hdrb
