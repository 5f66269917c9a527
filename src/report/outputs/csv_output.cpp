#include "report/outputs/csv_table.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

// Without the fields that come and go from frame to frame.
Fields row_fields(Reading reading) {
  reading.light.dark_edges.reset();
  reading.light.lit_bars.reset();
  reading.time.corrupt = false;
  reading.time.lost_frames = 0;
  reading.time.cue.reset();
  return frame_fields(reading);
}

class CsvOutput : public Output {
 public:
  explicit CsvOutput(const OutputRequest& request) : table_(request.path) {
    // A pipe may be read as a live feed is measured, so its rows cannot wait.
    if (request.is_playlist || table_.file().replaces_at_commit()) table_.let_columns_grow();
  }

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    const Fields fields = row_fields(frame.reading);
    if (!table_.has_header()) table_.write_header(fields);
    if (table_.write_row(fields)) return std::nullopt;
    return Warning{
        "Some fields begin after the first frame. CSV on a pipe has the first frame's columns, so "
        "those fields are left out; write it to a file to have them."};
  }

  void finish(const Findings& /*findings*/) override {
    if (!table_.has_header()) table_.write_header(row_fields({}));
    table_.commit();
  }

 private:
  CsvTable table_;
};

}  // namespace

std::unique_ptr<Output> csv_output(const OutputRequest& request) {
  return std::make_unique<CsvOutput>(request);
}

}  // namespace hdrb
