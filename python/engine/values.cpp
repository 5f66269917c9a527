#include "values.h"

#include <algorithm>
#include <limits>
#include <type_traits>
#include <utility>

#include "programme/frame_time.h"
#include "record/field_access.h"
#include "record/json.h"

namespace py = pybind11;

namespace hdrb {
namespace {

py::object python_value(const FieldValue& value) {
  if (value == FieldValue(kNoTime)) return py::none();
  return std::visit(
      []<class Type>(const Type& held) -> py::object {
        if constexpr (std::is_same_v<Type, Fields>) {
          return python_dict(held);
        } else if constexpr (std::is_same_v<Type, List>) {
          py::list items;
          for (const Field& item : held.items) items.append(python_value(item.value));
          return items;
        } else if constexpr (std::is_same_v<Type, std::string>) {
          return python_text(held);
        } else {
          return py::cast(held);
        }
      },
      value);
}

template <class Cell>
Cell absent_cell() {
  if constexpr (std::is_same_v<Cell, double>) return std::numeric_limits<double>::quiet_NaN();
  if constexpr (std::is_same_v<Cell, int64_t>) return -1;
  return {};
}

template <class Cell>
Cell cell_of(const FieldValue& value) {
  if constexpr (std::is_same_v<Cell, std::string>) {
    const auto* text = std::get_if<std::string>(&value);
    return text != nullptr ? *text : json_text(value);
  } else {
    if (const auto* whole = std::get_if<uint64_t>(&value))
      return *whole == kNoTime ? absent_cell<Cell>() : static_cast<Cell>(*whole);
    if (const auto* truth = std::get_if<bool>(&value)) return static_cast<Cell>(*truth);
    const std::optional<double> number = value_as<double>(value);
    return number ? static_cast<Cell>(*number) : absent_cell<Cell>();
  }
}

template <class Cell>
py::tuple python_column(const std::vector<Cell>& cells) {
  if constexpr (std::is_same_v<Cell, std::string>) {
    py::list texts;
    for (const std::string& text : cells) texts.append(python_text(text));
    return py::make_tuple("str", texts);
  } else {
    const char* type = std::is_same_v<Cell, double>    ? "float64"
                       : std::is_same_v<Cell, int64_t> ? "int64"
                                                       : "bool";
    return py::make_tuple(type, py::bytearray(reinterpret_cast<const char*>(cells.data()),
                                              cells.size() * sizeof(Cell)));
  }
}

}  // namespace

py::str python_text(const std::string& text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

py::dict python_dict(const Fields& fields) {
  py::dict dict;
  for (const Field& field : fields) dict[python_text(field.name)] = python_value(field.value);
  return dict;
}

void FrameColumns::add(const Fields& frame) {
  for (size_t i = 0; i < frame.size(); ++i) append(column_for(frame[i], i), frame[i].value);
  ++frames_;
}

FrameColumns::Column& FrameColumns::column_for(const Field& field, size_t likely_index) {
  if (likely_index < columns_.size() && columns_[likely_index].name == field.name)
    return columns_[likely_index];
  const auto found = std::ranges::find(columns_, field.name, &Column::name);
  if (found != columns_.end()) return *found;
  Column& column = columns_.emplace_back(Column{field.name, std::vector<std::string>()});
  if (std::holds_alternative<bool>(field.value)) {
    column.values = std::vector<uint8_t>();
  } else if (value_as<double>(field.value) || std::holds_alternative<uint64_t>(field.value)) {
    column.values = std::vector<int64_t>();  // until a value is not whole
  }
  return column;
}

void FrameColumns::append(Column& column, const FieldValue& value) const {
  const auto* wholes = std::get_if<std::vector<int64_t>>(&column.values);
  if (wholes != nullptr && std::holds_alternative<double>(value))
    column.values = std::vector<double>(wholes->begin(), wholes->end());
  std::visit(
      [&]<class Cell>(std::vector<Cell>& cells) {
        cells.resize(frames_, absent_cell<Cell>());
        cells.push_back(cell_of<Cell>(value));
      },
      column.values);
}

py::dict FrameColumns::take() {
  py::dict columns;
  for (Column& column : columns_) {
    std::visit(
        [&]<class Cell>(std::vector<Cell>& cells) {
          cells.resize(frames_, absent_cell<Cell>());
          columns[python_text(column.name)] = python_column(std::exchange(cells, {}));
        },
        column.values);
  }
  return columns;
}

}  // namespace hdrb
