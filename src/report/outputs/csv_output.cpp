#include "report/outputs/csv_table.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

// Without the fields that come and go from frame to frame.
Fields row_fields(Reading reading) {
  reading.light.dark_edges.reset();
  reading.light.lit_bars.reset();
  reading.time.corrupt = false;
  return frame_fields(reading);
}

class CsvOutput : public Output {
 public:
  explicit CsvOutput(const std::string& path) : table_(path) {}

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    const Fields fields = row_fields(frame.reading);
    if (!table_.has_header()) table_.write_header(fields);
    if (table_.write_row(fields)) return std::nullopt;
    return Warning{
        "Some fields begin after the first frame. The CSV has the first frame's columns, so those "
        "fields are only in the log."};
  }

  void finish(const Findings& /*findings*/) override {
    if (!table_.has_header()) table_.write_header(row_fields({}));
    table_.file().commit();
  }

 private:
  CsvTable table_;
};

}  // namespace

std::unique_ptr<Output> csv_output(const OutputRequest& request) {
  return std::make_unique<CsvOutput>(request.path);
}

}  // namespace hdrb
