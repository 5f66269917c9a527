#include "record/log_format.h"

#include <fmt/format.h>

#include <stdexcept>

#include "record/event_fields.h"
#include "record/field_access.h"
#include "record/json.h"

namespace hdrb {
namespace {

template <class Start, class Visit>
void start_table(Start& start, Visit& visit) {
  visit("utc", start.utc_ns);
  visit("run-utc", start.run_utc_ns);
  visit("file", start.file_index);
  visit("frame", start.frame);
  visit("til", start.til);
}

std::string object_line(Fields fields) { return json_text(std::move(fields)) + '\n'; }

std::string keyed_line(LineKind kind, FieldValue value) {
  return object_line({{name_of(kind), std::move(value)}});
}

}  // namespace

LogHeader header_from_fields(const Fields& fields) {
  const FieldValue* format = find_field(fields, "format");
  if (format == nullptr || value_as<std::string>(*format) != kLogFormatName)
    throw std::invalid_argument("it does not begin with the log's header");
  const auto version = required_field<uint64_t>(fields, "version");
  if (version > kLogVersion) {
    throw std::domain_error(
        fmt::format("the log has format version {}, and this program reads up to version {}; use a "
                    "newer hdrbrightness",
                    version, kLogVersion));
  }
  if (version == 0) throw std::invalid_argument("there is no format version 0");

  LogHeader header;
  FieldReader read(fields);
  read("source", header.source);
  read("settings", header.settings);
  read.unless("source-id", header.source_id, std::string());
  if (find_field(fields, "part") != nullptr || find_field(fields, "parts") != nullptr) {
    read("part", header.part.index);
    read("parts", header.part.count);
  }
  if (header.part.index < 1 || header.part.index > header.part.count)
    refuse_field("part", "is out of range");
  if (find_field(fields, "start") != nullptr) {
    const auto start_fields = required_field<Fields>(fields, "start");
    FieldReader read_start(start_fields);
    LogStart& start = header.start.emplace();
    start_table(start, read_start);
    if (std::abs(start.til.value_or(0.0)) > 64.0) refuse_field("til", "is out of range");
  }
  return header;
}

std::string_view last_signal_line(std::string_view lines) {
  // Within a line this text cannot occur, since a string's quotes are escaped.
  const size_t start = lines.rfind(R"({"signal":{)");
  if (start == std::string_view::npos) return {};
  return lines.substr(start, lines.find('\n', start) + 1 - start);
}

namespace log_line {

std::string header(const LogHeader& header) {
  FieldWriter write;
  write("format", std::string(kLogFormatName));
  write("version", kLogVersion);
  write("source", header.source);
  write.unless("source-id", header.source_id, std::string());
  if (header.part.count > 1) {
    write("part", header.part.index);
    write("parts", header.part.count);
  }
  write("settings", header.settings);
  if (header.start) {
    FieldWriter write_start;
    start_table(*header.start, write_start);
    write("start", write_start.fields);
  }
  return object_line(std::move(write.fields));
}

std::string lead_in(const LeadIn& frame) {
  return keyed_line(LineKind::lead_in,
                    Fields{{"stream-time", frame.stream_time_ns}, {"il", frame.il}});
}

std::string signal(const Conditions& conditions) {
  return keyed_line(LineKind::signal, conditions_fields(conditions));
}

std::string frame(const Reading& reading) { return object_line(frame_fields(reading)); }

std::string event(const Event& event) {
  return object_line({{std::string(kind_of(event).name), event_fields(event)}});
}

std::string warning(const Warning& warning) {
  return keyed_line(LineKind::warning, warning_fields(warning));
}

std::string restart(Restart cause) {
  return keyed_line(LineKind::restart, std::string(name_of(cause)));
}

std::string end_programme(const Summary& summary) {
  return keyed_line(LineKind::end_programme, summary_fields(summary));
}

std::string lost(uint64_t line_count) { return keyed_line(LineKind::lost, line_count); }

std::string summary(const Summary& summary) {
  return keyed_line(LineKind::summary, summary_fields(summary));
}

std::string incomplete(const std::string& reason) {
  return keyed_line(LineKind::incomplete, reason);
}

}  // namespace log_line
}  // namespace hdrb
