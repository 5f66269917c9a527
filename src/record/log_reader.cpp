#include "record/log_reader.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace hdrb {
namespace {

LogHeader read_header(const JsonTree& line) {
  const Fields& fields = line.fields;
  const FieldValue* format = find_field(fields, "format");
  if (format == nullptr || *format != FieldValue(std::string(kLogFormatName)))
    throw std::invalid_argument("it does not begin with the log's header");
  const auto version = required_field<uint64_t>(fields, "version");
  if (version > kLogVersion) {
    throw std::domain_error("the log has format version " + std::to_string(version) +
                            ", and this program reads up to version " +
                            std::to_string(kLogVersion) + "; use a newer hdrbrightness");
  }
  if (version == 0) throw std::invalid_argument("there is no format version 0");
  LogHeader header{.source = required_field<std::string>(fields, "source"),
                   .settings = line.child("settings").fields};
  if (find_field(fields, "source-id") != nullptr)
    header.source_id = required_field<std::string>(fields, "source-id");
  if (find_field(fields, "part") != nullptr || find_field(fields, "parts") != nullptr)
    header.part = {required_field<int>(fields, "part"), required_field<int>(fields, "parts")};
  if (header.part.index < 1 || header.part.index > header.part.count)
    throw std::invalid_argument("the field 'part' is out of range");
  return header;
}

Warning read_warning(const JsonTree& object) {
  Warning warning{required_field<std::string>(object.fields, "message")};
  for (const Field& property : object.child("properties").fields)
    warning.properties.push_back(required_field<std::string>({property}, property.name));
  return warning;
}

// Such a name can head a CSV column as it is.
bool is_field_name(const std::string& name) {
  return !name.empty() && name[0] >= 'a' && name[0] <= 'z' &&
         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-._") == std::string::npos;
}

}  // namespace

LogReader::LogReader(const std::string& path, const Interrupted& interrupted)
    : lines_(path, interrupted) {
  const std::optional<LineReader::Line> line = lines_.next();
  if (!line)
    throw std::runtime_error(path + (interrupted() ? ": interrupted" : ": the log is empty"));
  try {
    header_ = read_header(parse_json_object(line->text));
  } catch (const std::invalid_argument& error) {
    lines_.fail(std::string("not an hdrbrightness log: ") + error.what());
  } catch (const std::domain_error& error) {
    lines_.fail(error.what());
  }
}

std::optional<LogEntry> LogReader::next() {
  while (const std::optional<LineReader::Line> line = lines_.next()) {
    bool parsed = false;
    try {
      const JsonTree tree = parse_json_object(line->text);
      parsed = true;
      if (std::optional<LogEntry> entry = read_entry(tree)) return entry;
    } catch (const std::invalid_argument& error) {
      // A writer that is killed leaves the start of a line; a power cut may leave zeros.
      const bool torn = !parsed && !line->ended && (line->text[0] == '{' || line->text[0] == '\0');
      if (!torn) lines_.fail(error.what());
      ends_in_mid_line_ = true;
    }
  }
  return std::nullopt;
}

std::optional<LogEntry> LogReader::read_entry(const JsonTree& line) {
  const bool follows_summary = std::exchange(ends_with_summary_, false);
  stated_reason_.reset();
  if (find_field(line.fields, "format") != nullptr)
    throw std::invalid_argument("a second log begins here; give each log as a file of its own");
  if (line.fields.size() + line.children.size() != 1) return read_frame(line.fields);

  const std::string& kind = line.fields.empty() ? line.children[0].name : line.fields[0].name;
  if (kind == "signal") {
    conditions_ = conditions_from_fields(line.child(kind).fields);
    has_conditions_ = true;
  } else if (kind == "warning") {
    return read_warning(line.child(kind));
  } else if (kind == "lead-in") {
    const Fields& fields = line.child(kind).fields;
    return LeadIn{required_field<uint64_t>(fields, "stream-time"),
                  required_field<double>(fields, "il")};
  } else if (kind == "restart") {
    const auto cause = enum_named<Restart>(required_field<std::string>(line.fields, kind));
    if (!cause) throw std::invalid_argument("the cause of the restart is unknown");
    if (cause == Restart::reset) next_frame_ = programme_frames_ = 0;
    ends_with_summary_ = follows_summary;  // a player may rewind after EOS
    return *cause;
  } else if (kind == "end-programme") {
    check_frame_count(line.child(kind));
    programme_frames_ = 0;
    ends_with_summary_ = follows_summary;
    return ProgrammeEnd{};
  } else if (kind == "summary") {
    check_frame_count(line.child(kind));
    ends_with_summary_ = true;
  } else if (kind == "lost") {
    required_field<uint64_t>(line.fields, kind);
    lost_lines_ = true;
    next_frame_.reset();
  } else if (kind == "incomplete") {
    stated_reason_ = required_field<std::string>(line.fields, kind);
  } else {
    throw std::invalid_argument("'" + kind + "' is not a kind of line that a log has");
  }
  return std::nullopt;
}

Reading LogReader::read_frame(const Fields& fields) {
  Reading reading = reading_from_fields(fields);
  required_field<uint64_t>(fields, "timestamp");
  if (!has_conditions_) throw std::invalid_argument("a frame comes before any signal line");
  if (next_frame_ && reading.frame != *next_frame_) {
    throw std::invalid_argument("frame " + std::to_string(reading.frame) + " stands where frame " +
                                std::to_string(*next_frame_) + " should");
  }
  for (const auto& [name, value] : reading.light.metrics) {
    if (!is_field_name(name)) throw std::invalid_argument("'" + name + "' is not a field's name");
  }
  // The line says its light twice, which shows up a changed digit. Lost lines may hide a new floor.
  const double il = image_level(reading.light.mean_nits, conditions_.black_floor_nits);
  if (!lost_lines_ && std::abs(il - reading.il) > 1e-6)
    throw std::invalid_argument("'il' does not follow from 'mean-luminance'");
  next_frame_ = reading.frame + 1;
  ++programme_frames_;
  return reading;
}

void LogReader::check_frame_count(const JsonTree& summary) const {
  const auto frames = required_field<uint64_t>(summary.fields, "frames");
  if (frames != programme_frames_ && !lost_lines_) {
    throw std::invalid_argument("the summary counts " + std::to_string(frames) +
                                " frames, but the log has " + std::to_string(programme_frames_));
  }
}

std::optional<std::string> LogReader::incomplete() const {
  if (stated_reason_) return stated_reason_;
  if (lost_lines_) return "lines of the log were lost as it was written";
  if (ends_with_summary_ && !ends_in_mid_line_) return std::nullopt;
  return "the log is unfinished, and was read up to its last whole line";
}

}  // namespace hdrb
