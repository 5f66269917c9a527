// Fields as Python's values, and a programme's frames as columns.
#pragma once

#include <pybind11/pybind11.h>

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "base/field.h"

namespace hdrb {

// Text that is not UTF-8 gets U+FFFD.
pybind11::str python_text(const std::string& text);
// An unknown time is None.
pybind11::dict python_dict(const Fields& fields);

// One column for each field that any frame has. A frame that lacks it has NaN, -1, false or "".
class FrameColumns {
 public:
  // It needs no GIL.
  void add(const Fields& frame);
  // For each field, NumPy's name for its type, and a bytearray or a list of texts.
  pybind11::dict take();

 private:
  struct Column {
    std::string name;
    std::variant<std::vector<uint8_t>, std::vector<int64_t>, std::vector<double>,
                 std::vector<std::string>>
        values;
  };

  Column& column_for(const Field& field, size_t likely_index);
  void append(Column& column, const FieldValue& value) const;

  std::vector<Column> columns_;
  size_t frames_ = 0;
};

}  // namespace hdrb
