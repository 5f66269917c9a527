#include <algorithm>
#include <array>
#include <charconv>

#include "report/outputs/output_file.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

// Names and strings are all of our own vocabulary, so nothing needs quoting.
struct CellWriter {
  std::string& row;

  void operator()(bool value) const { row += value ? "true" : "false"; }
  void operator()(const std::string& value) const { row += value; }
  template <class Number>
  void operator()(Number value) const {
    if (FieldValue(value) == FieldValue(kNoTime)) return;
    std::array<char, 32> text{};
    row.append(text.data(), std::to_chars(text.begin(), text.end(), value).ptr);
  }
};

Fields row_fields(Reading reading) {
  reading.light.dark_edges.reset();  // they serve the summary, and come and go
  return frame_fields(reading);
}

class CsvOutput : public Output {
 public:
  explicit CsvOutput(const std::string& path) : file_(path) {}

  std::optional<Warning> frame(const FrameResult& step) override {
    const Fields fields = row_fields(step.reading);
    if (columns_.empty()) write_header(fields);
    std::string row;
    size_t written = 0;
    for (const std::string& column : columns_) {
      if (const FieldValue* value = find_field(fields, column)) {
        std::visit(CellWriter{row}, *value);
        ++written;
      }
      row += ',';
    }
    row.back() = '\n';
    file_.write(row);
    if (written == fields.size()) return std::nullopt;
    return Warning{
        "The settings change within the log. The CSV has the first frame's columns; the fields "
        "that begin later are only in the log."};
  }

  void finish(const Findings& /*findings*/) override {
    if (columns_.empty()) write_header(row_fields({}));
    file_.commit();
  }

 private:
  void write_header(const Fields& fields) {
    for (const Field& field : fields) {
      file_.write((columns_.empty() ? "" : ",") + field.name);
      columns_.push_back(field.name);
    }
    file_.write("\n");
  }

  OutputFile file_;
  std::vector<std::string> columns_;
};

}  // namespace

std::unique_ptr<Output> csv_output(const std::string& path) {
  return std::make_unique<CsvOutput>(path);
}

}  // namespace hdrb
