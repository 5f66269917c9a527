#include "record/event_fields.h"
#include "report/outputs/csv_table.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

class ShotsOutput : public Output {
 public:
  explicit ShotsOutput(const std::string& path) : table_(path) {}

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    if (!frame.reading.light.picture_change) {
      table_.file().fail(
          "the log has no picture-change, from which shots are found; scan the source again, or "
          "set shots=true on the element");
    }
    return std::nullopt;
  }

  void on_event(const Event& event) override {
    if (!std::holds_alternative<Shot>(event)) return;
    const Fields fields = event_fields(event);
    if (!table_.has_header()) table_.write_header(fields);
    table_.write_row(fields);
  }

  void finish(const Findings& /*findings*/) override {
    if (!table_.has_header()) table_.write_header(event_fields(Shot{}));
    table_.file().commit();
  }

 private:
  CsvTable table_;
};

}  // namespace

std::unique_ptr<Output> shots_output(const OutputRequest& request) {
  return std::make_unique<ShotsOutput>(request.path);
}

}  // namespace hdrb
