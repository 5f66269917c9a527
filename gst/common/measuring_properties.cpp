#include "common/measuring_properties.h"

#include <algorithm>
#include <array>
#include <span>

#include "base/text.h"
#include "common/handles.h"

namespace hdrb {
namespace {

// gst_value_serialize() would write the value 0 as its description, and not as its nick.
std::string flag_nicks(const GFlagsClass& flags, guint set) {
  std::vector<std::string> nicks;
  for (const GFlagsValue& flag : std::span(flags.values, flags.n_values)) {
    if (flag.value == 0 ? set == 0 : (set & flag.value) != 0) nicks.emplace_back(flag.value_nick);
  }
  return joined(nicks, "+");
}

}  // namespace

std::vector<GParamSpec*> measuring_properties(GstElement* meter) {
  constexpr std::array<std::string_view, 6> kDelivery{
      "post-messages", "interval", "n-threads", "location", "log-overflow", "log-period"};
  guint count = 0;
  const GlibPtr<GParamSpec*> all(g_object_class_list_properties(G_OBJECT_GET_CLASS(meter), &count));
  std::vector<GParamSpec*> specs(all.get(), all.get() + count);
  std::erase_if(specs, [&](const GParamSpec* spec) {
    return spec->owner_type != G_OBJECT_TYPE(meter) || (spec->flags & G_PARAM_WRITABLE) == 0 ||
           std::ranges::count(kDelivery, spec->name) > 0;
  });
  return specs;
}

Fields measuring_settings(GstElement* meter) {
  Fields fields;
  for (const GParamSpec* spec : measuring_properties(meter)) {
    Value value(spec->value_type);
    g_object_get_property(G_OBJECT(meter), spec->name, value.get());
    if (spec->value_type == G_TYPE_DOUBLE) {
      fields.emplace_back(spec->name, g_value_get_double(value.get()));
    } else if (spec->value_type == G_TYPE_INT) {
      fields.emplace_back(spec->name, g_value_get_int(value.get()));
    } else if (spec->value_type == G_TYPE_BOOLEAN) {
      fields.emplace_back(spec->name, g_value_get_boolean(value.get()) != FALSE);
    } else if (spec->value_type == G_TYPE_STRING) {
      fields.emplace_back(spec->name, take_string(g_value_dup_string(value.get())));
    } else if (G_IS_PARAM_SPEC_FLAGS(spec)) {
      fields.emplace_back(spec->name, flag_nicks(*G_PARAM_SPEC_FLAGS(spec)->flags_class,
                                                 g_value_get_flags(value.get())));
    } else {
      fields.emplace_back(spec->name, take_string(gst_value_serialize(value.get())));
    }
  }
  return fields;
}

}  // namespace hdrb
