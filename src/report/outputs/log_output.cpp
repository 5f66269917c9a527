#include <fmt/core.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "record/keep_file.h"
#include "record/path_checks.h"
#include "report/outputs/output_file.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

// Written in place as the scan goes. An earlier log is not touched before the first frame.
class LogOutput : public Output {
 public:
  explicit LogOutput(const OutputRequest& request) : path_(request.path), header_(request.header) {
    if (!is_writable(path_)) {
      throw std::runtime_error(
          fmt::format("{}: cannot write: {}", path_, std::generic_category().message(errno)));
    }
  }

  void on_lead_in(const LeadIn& frame) override { append(log_line::lead_in(frame)); }
  void on_conditions(const Conditions& conditions) override {
    append(log_line::signal(conditions));
  }
  void on_event(const Event& event) override { append(log_line::event(event)); }
  void on_warning(const Warning& warning) override { append(log_line::warning(warning)); }

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    if (!file_) open(frame.place.utc_ns);
    append(log_line::frame(frame.reading));
    return std::nullopt;
  }

  void finish(const Findings& findings) override {
    if (!file_ && findings.incomplete && is_nonempty_file(path_)) return;
    if (!file_) open(kNoTime);
    append(findings.incomplete ? log_line::incomplete(*findings.incomplete)
                               : log_line::summary(findings.summary));
  }

 private:
  void open(uint64_t utc_ns) {
    // A live source cannot be scanned again, so its earlier log is kept.
    if (utc_ns != kNoTime) {
      header_.start = {.utc_ns = utc_ns, .run_utc_ns = utc_ns};
      try {
        keep_under_dated_name(path_);
      } catch (const std::system_error& error) {
        throw std::runtime_error(
            fmt::format("{}: cannot keep the earlier log: {}", path_, error.what()));
      }
    }
    file_ = std::make_unique<OutputFile>(path_, OutputFile::Placement::at_once);
    append(log_line::header(header_) + std::exchange(held_lines_, {}));
  }

  // Flushed at once, so that a killed scan leaves whole lines.
  void append(const std::string& lines) {
    if (!file_) {
      held_lines_ += lines;
      return;
    }
    file_->write(lines);
    file_->flush();
  }

  std::string path_;
  LogHeader header_;
  std::string held_lines_;
  std::unique_ptr<OutputFile> file_;
};

}  // namespace

std::unique_ptr<Output> log_output(const OutputRequest& request) {
  return std::make_unique<LogOutput>(request);
}

}  // namespace hdrb
