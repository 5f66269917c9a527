#include <utility>

#include "report/outputs/output_file.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

class LogOutput : public Output {
 public:
  LogOutput(std::string path, LogHeader header)
      : path_(std::move(path)), header_(std::move(header)) {}

  void lead_in(const LeadIn& frame) override { append(log_line::lead_in(frame)); }
  void signal(const Conditions& conditions) override { append(log_line::signal(conditions)); }
  void warning(const Warning& warning) override { append(log_line::warning(warning)); }
  std::optional<Warning> frame(const FrameResult& step) override {
    append(log_line::frame(step.reading));
    return std::nullopt;
  }

  void finish(const Findings& findings) override {
    append(findings.incomplete ? log_line::incomplete(*findings.incomplete)
                               : log_line::summary(findings.summary));
  }

 private:
  // Flushed at once, so that a killed scan leaves whole lines.
  void append(const std::string& line) {
    if (!file_) {
      file_ = std::make_unique<OutputFile>(path_, OutputFile::Placement::at_once);
      file_->write(log_line::header(header_));
    }
    file_->write(line);
    file_->flush();
  }

  std::string path_;
  LogHeader header_;
  std::unique_ptr<OutputFile> file_;
};

}  // namespace

std::unique_ptr<Output> log_output(const std::string& path, const LogHeader& header) {
  return std::make_unique<LogOutput>(path, header);
}

}  // namespace hdrb
