#include <utility>

#include "record/json_text.h"
#include "report/outputs/output_file.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

// The jumps come first and are written as they happen, since there may be any number of them.
class JsonOutput : public Output {
 public:
  explicit JsonOutput(const std::string& path) : file_(path) {}

  std::optional<Warning> frame(const FrameResult& step) override {
    if (step.jump) {
      file_.write(std::exchange(has_jumps_, true) ? ",\n  " : "{\"jumps\":[\n  ");
      file_.write(json_object(jump_fields(step.reading, *step.jump)));
    }
    return std::nullopt;
  }

  void finish(const Findings& findings) override {
    file_.write(has_jumps_ ? "]" : "{\"jumps\":[]");
    write_member("source", json_string(findings.source));
    if (findings.part.count > 1) {
      write_member("part", json_value(findings.part.index));
      write_member("parts", json_value(findings.part.count));
    }
    write_member("partial", json_value(findings.incomplete || findings.part.count > 1));
    write_member("signals", json_array(findings.signals, [](const Conditions& conditions) {
                   return json_object(conditions_fields(conditions));
                 }));
    write_member("summary", json_object(summary_fields(findings.summary)));
    write_member("warnings", json_array(findings.warnings, json_warning));
    file_.write("}\n");
    file_.commit();
  }

 private:
  void write_member(const char* name, const std::string& json) {
    file_.write(",\n " + json_string(name) + ":" + json);
  }

  OutputFile file_;
  bool has_jumps_ = false;
};

}  // namespace

std::unique_ptr<Output> json_output(const std::string& path) {
  return std::make_unique<JsonOutput>(path);
}

}  // namespace hdrb
