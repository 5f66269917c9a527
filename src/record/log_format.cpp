#include "record/log_format.h"

#include "record/json_text.h"

namespace hdrb::log_line {
namespace {

std::string keyed(const char* key, const std::string& json) {
  return std::string("{\"") + key + "\":" + json + "}\n";
}

}  // namespace

std::string header(const LogHeader& header) {
  Fields fields{
      {"format", std::string(kLogFormatName)}, {"version", kLogVersion}, {"source", header.source}};
  if (!header.source_id.empty()) fields.push_back({"source-id", header.source_id});
  if (header.part.count > 1) {
    fields.push_back({"part", header.part.index});
    fields.push_back({"parts", header.part.count});
  }
  std::string line = json_object(fields);
  line.pop_back();
  return line + R"(,"settings":)" + json_object(header.settings) + "}\n";
}

std::string lead_in(const LeadIn& frame) {
  return keyed("lead-in", json_object({{"stream-time", frame.stream_time_ns}, {"il", frame.il}}));
}

std::string signal(const Conditions& conditions) {
  return keyed("signal", json_object(conditions_fields(conditions)));
}

std::string frame(const Reading& reading) { return json_object(frame_fields(reading)) + "\n"; }

std::string warning(const Warning& warning) { return keyed("warning", json_warning(warning)); }

std::string restart(Restart cause) { return keyed("restart", json_string(name_of(cause))); }

std::string end_programme(const Summary& summary) {
  return keyed("end-programme", json_object(summary_fields(summary)));
}

std::string lost(uint64_t line_count) { return keyed("lost", std::to_string(line_count)); }

std::string summary(const Summary& summary) {
  return keyed("summary", json_object(summary_fields(summary)));
}

std::string incomplete(const std::string& reason) {
  return keyed("incomplete", json_string(reason));
}

}  // namespace hdrb::log_line
