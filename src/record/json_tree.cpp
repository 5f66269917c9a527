#include "record/json_tree.h"

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>

namespace hdrb {
namespace {

constexpr size_t kDeepestNesting = 32;
constexpr size_t kMaxMembers = 2048;  // finding a field takes time in proportion

// A handler for nlohmann's SAX parser.
class TreeBuilder {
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
  static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }

  bool start_object(size_t /*size*/) {
    if (open_.size() == kDeepestNesting)
      throw std::invalid_argument("nested deeper than 32 levels");
    if (!open_.empty()) make_room();
    open_.push_back({.name = std::exchange(key_, {})});
    return true;
  }
  bool end_object() {
    JsonTree closed = std::move(open_.back());
    open_.pop_back();
    if (open_.empty()) {
      root = std::move(closed);
    } else {
      open_.back().children.push_back(std::move(closed));
    }
    return true;
  }
  bool start_array(size_t size) { return start_object(size); }
  bool end_array() { return end_object(); }

  bool key(std::string& name) {
    const JsonTree& parent = open_.back();
    if (find_field(parent.fields, name) != nullptr ||
        std::ranges::count(parent.children, name, &JsonTree::name) > 0)
      throw std::invalid_argument("the field '" + name + "' stands twice");
    key_ = name;
    return true;
  }

  static bool parse_error(size_t position, const std::string& /*token*/,
                          const nlohmann::json::exception& /*error*/) {
    throw std::invalid_argument("not valid JSON at byte " + std::to_string(position));
  }

  JsonTree root;

 private:
  void make_room() const {
    if (open_.back().fields.size() + open_.back().children.size() >= kMaxMembers)
      throw std::invalid_argument("more than " + std::to_string(kMaxMembers) + " fields");
  }
  bool add(FieldValue value) {
    make_room();
    open_.back().fields.push_back({std::exchange(key_, {}), std::move(value)});
    return true;
  }

  std::vector<JsonTree> open_;
  std::string key_;
};

}  // namespace

const JsonTree& JsonTree::child(std::string_view child_name) const {
  const auto found = std::ranges::find(children, child_name, &JsonTree::name);
  if (found == children.end())
    throw std::invalid_argument("the field '" + std::string(child_name) + "' is missing");
  return *found;
}

JsonTree parse_json_object(std::string_view text) {
  const size_t start = text.find_first_not_of(" \t");
  if (start == std::string_view::npos || text[start] != '{')
    throw std::invalid_argument("not a JSON object");
  // The parser would take a NUL for the end, and overlook what follows.
  if (text.find('\0') != std::string_view::npos) throw std::invalid_argument("holds a NUL byte");
  TreeBuilder builder;
  nlohmann::json::sax_parse(text, &builder);
  return std::move(builder.root);
}

}  // namespace hdrb
