#include "common/structures.h"

namespace hdrb {
namespace {

struct StructureSetter {
  GstStructure* structure;
  const char* name;

  void operator()(bool value) const {
    gst_structure_set(structure, name, G_TYPE_BOOLEAN, gboolean{value}, nullptr);
  }
  void operator()(int value) const {
    gst_structure_set(structure, name, G_TYPE_INT, value, nullptr);
  }
  void operator()(uint64_t value) const {
    gst_structure_set(structure, name, G_TYPE_UINT64, value, nullptr);
  }
  void operator()(double value) const {
    gst_structure_set(structure, name, G_TYPE_DOUBLE, value, nullptr);
  }
  void operator()(const std::string& value) const {
    gst_structure_set(structure, name, G_TYPE_STRING, value.c_str(), nullptr);
  }
  void operator()(const Fields& value) const {
    gst_structure_set(structure, name, GST_TYPE_STRUCTURE, to_structure(name, value).get(),
                      nullptr);
  }
  // No message has a list.
  void operator()(const List& /*value*/) const {}
};

}  // namespace

void set_fields(GstStructure* structure, const Fields& fields) {
  for (const Field& field : fields)
    std::visit(StructureSetter{structure, field.name.c_str()}, field.value);
}

StructurePtr to_structure(const char* name, const Fields& fields) {
  StructurePtr structure(gst_structure_new_empty(name));
  set_fields(structure.get(), fields);
  return structure;
}

Fields to_fields(const GstStructure* structure) {
  Fields fields;
  for (int i = 0; i < gst_structure_n_fields(structure); ++i) {
    const char* name = gst_structure_nth_field_name(structure, i);
    const GValue* value = gst_structure_get_value(structure, name);
    switch (G_VALUE_TYPE(value)) {
      case G_TYPE_BOOLEAN: fields.emplace_back(name, g_value_get_boolean(value) != FALSE); break;
      case G_TYPE_INT: fields.emplace_back(name, g_value_get_int(value)); break;
      case G_TYPE_UINT64: fields.emplace_back(name, uint64_t{g_value_get_uint64(value)}); break;
      case G_TYPE_DOUBLE: fields.emplace_back(name, g_value_get_double(value)); break;
      case G_TYPE_STRING: fields.emplace_back(name, take_string(g_value_dup_string(value))); break;
      default: break;
    }
  }
  return fields;
}

}  // namespace hdrb
