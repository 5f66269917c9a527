#include "report/outputs/csv_table.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <type_traits>

#include "base/text.h"
#include "programme/frame_time.h"
#include "record/json.h"

namespace hdrb {
namespace {

void append_text_cell(std::string& row, std::string text) {
  // A spreadsheet would run such text as a formula.
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, 1, '\'');
  if (text.find_first_of(",\"\r\n") == std::string::npos) {
    row += text;
    return;
  }
  row += '"';
  for (const char character : text) row.append(character == '"' ? 2 : 1, character);
  row += '"';
}

template <class Value>
void append_cell(std::string& row, const Value& value) {
  if constexpr (std::is_same_v<Value, bool>) {
    row += value ? "true" : "false";
  } else if constexpr (std::is_same_v<Value, std::string>) {
    append_text_cell(row, value);
  } else if constexpr (std::is_arithmetic_v<Value>) {
    if constexpr (std::is_same_v<Value, uint64_t>) {
      if (value == kNoTime) return;
    }
    std::array<char, 32> text{};
    row.append(text.data(), std::to_chars(text.begin(), text.end(), value).ptr);
  } else {
    append_text_cell(row, json_text(value));
  }
}

}  // namespace

void CsvTable::let_columns_grow() {
  spool_.reset(file_.open_scratch_file());
  file_.check(spool_ != nullptr);
}

void CsvTable::write_header(const Fields& fields) {
  for (const Field& field : fields) columns_.push_back(field.name);
  if (!spool_) file_.write(joined(columns_, ",") + '\n');
}

bool CsvTable::write_row(const Fields& fields) {
  std::string row;
  size_t written = 0;
  for (const std::string& column : columns_) {
    if (const FieldValue* value = find_field(fields, column)) {
      std::visit([&](const auto& held) { append_cell(row, held); }, *value);
      ++written;
    }
    row += ',';
  }
  row.pop_back();
  if (!spool_) {
    file_.write(row + '\n');
    return written == fields.size();
  }
  for (size_t i = 0; written < fields.size() && i < fields.size(); ++i) {
    if (std::ranges::count(columns_, fields[i].name) > 0) continue;
    columns_.push_back(fields[i].name);
    row += ',';
    std::visit([&](const auto& held) { append_cell(row, held); }, fields[i].value);
  }
  const RowHeader header{columns_.size(), row.size()};
  file_.check(std::fwrite(&header, sizeof header, 1, spool_.get()) == 1 &&
              std::fwrite(row.data(), 1, row.size(), spool_.get()) == row.size());
  return true;
}

void CsvTable::copy_spooled_rows() {
  FILE* spool = spool_.get();
  file_.check(std::fflush(spool) == 0 && std::fseek(spool, 0, SEEK_SET) == 0);
  file_.write(joined(columns_, ",") + '\n');
  std::string row;
  for (RowHeader header{}; std::fread(&header, sizeof header, 1, spool) == 1;) {
    row.resize(header.bytes);
    file_.check(std::fread(row.data(), 1, row.size(), spool) == row.size());
    file_.write(row.append(columns_.size() - header.columns, ',').append(1, '\n'));
  }
  file_.check(std::ferror(spool) == 0);
}

void CsvTable::commit() {
  if (spool_) copy_spooled_rows();
  file_.commit();
}

}  // namespace hdrb
