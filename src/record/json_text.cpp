#include "record/json_text.h"

#include <nlohmann/json.hpp>

namespace hdrb {
namespace {

nlohmann::ordered_json to_json_value(const FieldValue& value) {
  if (value == FieldValue(kNoTime)) return nullptr;
  return std::visit([](const auto& held) { return nlohmann::ordered_json(held); }, value);
}

std::string dumped(const nlohmann::ordered_json& json) {
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

}  // namespace

std::string json_string(std::string_view text) { return dumped(std::string(text)); }

std::string valid_utf8(std::string_view text) {
  return nlohmann::json::parse(json_string(text)).get<std::string>();
}

std::string json_value(const FieldValue& value) { return dumped(to_json_value(value)); }

std::string json_object(const Fields& fields) {
  nlohmann::ordered_json object = nlohmann::ordered_json::object();
  auto& members = object.get_ref<nlohmann::ordered_json::object_t&>();
  members.reserve(fields.size());
  for (const Field& field : fields) members.emplace_back(field.name, to_json_value(field.value));
  return dumped(object);
}

std::string json_warning(const Warning& warning) {
  return R"({"message":)" + json_string(warning.message) + R"(,"properties":)" +
         json_array(warning.properties, json_string) + "}";
}

}  // namespace hdrb
