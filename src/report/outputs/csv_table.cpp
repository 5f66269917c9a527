#include "report/outputs/csv_table.h"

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

void CsvTable::write_header(const Fields& fields) {
  for (const Field& field : fields) columns_.push_back(field.name);
  file_.write(joined(columns_, ",") + '\n');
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
  row.back() = '\n';
  file_.write(row);
  return written == fields.size();
}

}  // namespace hdrb
