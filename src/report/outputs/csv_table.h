// Writes rows of fields as CSV (RFC 4180).
#pragma once

#include "base/field.h"
#include "report/outputs/output_file.h"

namespace hdrb {

class CsvTable {
 public:
  explicit CsvTable(const std::string& path) : file_(path) {}

  // Before the header. Rows then wait in a temporary file, so that a later one can add columns.
  void let_columns_grow();
  [[nodiscard]] bool has_header() const { return !columns_.empty(); }
  // The columns are these fields' names.
  void write_header(const Fields& fields);
  // False if a field has no column, and was left out.
  bool write_row(const Fields& fields);
  void commit();

  [[nodiscard]] OutputFile& file() { return file_; }

 private:
  struct RowHeader {
    size_t columns;
    size_t bytes;
  };

  void copy_spooled_rows();

  OutputFile file_;
  std::vector<std::string> columns_;
  Owned<FILE, std::fclose> spool_;  // each row follows its RowHeader
};

}  // namespace hdrb
