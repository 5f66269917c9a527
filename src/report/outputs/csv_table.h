// Writes rows of fields as CSV (RFC 4180).
#pragma once

#include "base/field.h"
#include "report/outputs/output_file.h"

namespace hdrb {

class CsvTable {
 public:
  explicit CsvTable(const std::string& path) : file_(path) {}

  [[nodiscard]] bool has_header() const { return !columns_.empty(); }
  // The columns are these fields' names.
  void write_header(const Fields& fields);
  // False if a field has no column, and was left out.
  bool write_row(const Fields& fields);

  [[nodiscard]] OutputFile& file() { return file_; }

 private:
  OutputFile file_;
  std::vector<std::string> columns_;
};

}  // namespace hdrb
