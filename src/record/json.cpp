#include "record/json.h"

#include <fmt/format.h>

#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>

#include "programme/frame_time.h"

namespace hdrb {
namespace {

using Json = nlohmann::ordered_json;

constexpr size_t kDeepestNesting = 32;
constexpr size_t kMaxMembers = 2048;  // finding a field takes time in proportion

struct ToJson {
  Json operator()(uint64_t value) const { return value == kNoTime ? Json() : Json(value); }
  Json operator()(const Fields& fields) const {
    Json object = Json::object();
    auto& members = object.get_ref<Json::object_t&>();
    members.reserve(fields.size());
    for (const Field& field : fields)
      members.emplace_back(field.name, std::visit(*this, field.value));
    return object;
  }
  Json operator()(const List& list) const {
    Json array = Json::array();
    for (const Field& item : list.items) array.push_back(std::visit(*this, item.value));
    return array;
  }
  template <class Plain>
  Json operator()(const Plain& value) const {
    return value;
  }
};

// A handler for nlohmann's SAX parser.
class FieldsBuilder {
 public:
  bool null() { return add(kNoTime); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(int64_t value) {
    return value >= std::numeric_limits<int>::min() ? add(static_cast<int>(value))
                                                    : add(static_cast<double>(value));
  }
  bool number_unsigned(uint64_t value) { return add(value); }
  bool number_float(double value, const std::string& /*text*/) { return add(value); }
  bool string(std::string& value) { return add(std::move(value)); }
  static bool binary(Json::binary_t& /*value*/) { return false; }

  bool start_object(size_t /*size*/) {
    constexpr size_t kFieldsOfAFrame = 24;
    if (open_.size() == kDeepestNesting)
      throw std::invalid_argument("nested deeper than 32 levels");
    open_.push_back({std::exchange(key_, {}), {}});
    if (open_.size() == 1) open_.back().members.reserve(kFieldsOfAFrame);
    return true;
  }
  bool start_array(size_t size) { return start_object(size); }
  bool end_object() {
    if (open_.size() > 1) return add(close());
    root = close();
    return true;
  }
  bool end_array() { return add(List{close()}); }

  bool key(std::string& name) {
    if (find_field(open_.back().members, name) != nullptr)
      throw std::invalid_argument(fmt::format("the field '{}' appears twice", name));
    key_ = name;
    return true;
  }

  static bool parse_error(size_t position, const std::string& /*token*/,
                          const Json::exception& /*error*/) {
    throw std::invalid_argument(fmt::format("not valid JSON at byte {}", position));
  }

  Fields root;

 private:
  struct Container {
    std::string name;
    Fields members;
  };

  Fields close() {
    Container closed = std::move(open_.back());
    open_.pop_back();
    key_ = std::move(closed.name);
    return std::move(closed.members);
  }
  bool add(FieldValue value) {
    Fields& members = open_.back().members;
    if (members.size() >= kMaxMembers)
      throw std::invalid_argument(fmt::format("more than {} fields", kMaxMembers));
    members.emplace_back(std::exchange(key_, {}), std::move(value));
    return true;
  }

  std::vector<Container> open_;
  std::string key_;
};

}  // namespace

std::string json_text(const FieldValue& value) {
  return std::visit(ToJson(), value).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string valid_utf8(std::string_view text) {
  return std::get<std::string>(
      parse_json_object(json_text(Fields{{"text", std::string(text)}})).front().value);
}

Fields parse_json_object(std::string_view text) {
  const size_t start = text.find_first_not_of(" \t");
  if (start == std::string_view::npos || text[start] != '{')
    throw std::invalid_argument("not a JSON object");
  // The parser would take a NUL for the end, and overlook what follows.
  if (text.find('\0') != std::string_view::npos) throw std::invalid_argument("holds a NUL byte");
  FieldsBuilder builder;
  Json::sax_parse(text, &builder);
  return std::move(builder.root);
}

}  // namespace hdrb
