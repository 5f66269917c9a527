#include "hdrbrightness/meter_properties.h"

#include <list>

#include "base/text.h"
#include "engine/setting_table.h"

namespace hdrb {
namespace {

// As GstHdrBrightnessLogOverflow, for log-overflow.
template <class ChoiceValue>
GType register_choices(const Setting& setting,
                       GType (*register_type)(const gchar*, const ChoiceValue*)) {
  static std::list<std::vector<ChoiceValue>> registered;  // GLib keeps pointers to them
  std::vector<ChoiceValue>& values = registered.emplace_back();
  for (const Setting::Choice& choice : setting.choices) {
    const auto value =
        static_cast<decltype(ChoiceValue::value)>(setting.value_of_choice(values.size()));
    values.push_back({value, choice.description, choice.name});
  }
  values.push_back({});
  std::string type_name = "GstHdrBrightness";
  for (const std::string& word : split(setting.name, '-'))
    type_name += g_ascii_toupper(word.front()) + word.substr(1);
  return register_type(type_name.c_str(), values.data());
}

// Each takes the default value.
struct SpecMaker {
  const Setting& of;
  GParamFlags flags = of.role == Setting::Role::starting ? kReadyProperty : kLiveProperty;

  GParamSpec* operator()(bool initial) const {
    return g_param_spec_boolean(of.name, of.title, of.help, initial, flags);
  }
  GParamSpec* operator()(int initial) const {
    return g_param_spec_int(of.name, of.title, of.help, static_cast<int>(of.low),
                            static_cast<int>(of.high), initial, flags);
  }
  GParamSpec* operator()(unsigned initial) const {
    if (of.is_flags) {
      return g_param_spec_flags(of.name, of.title, of.help,
                                register_choices(of, g_flags_register_static), initial, flags);
    }
    if (!of.choices.empty()) {
      return g_param_spec_enum(of.name, of.title, of.help,
                               register_choices(of, g_enum_register_static),
                               static_cast<int>(initial), flags);
    }
    return g_param_spec_uint(of.name, of.title, of.help, static_cast<unsigned>(of.low),
                             static_cast<unsigned>(of.high), initial, flags);
  }
  GParamSpec* operator()(double initial) const {
    return g_param_spec_double(of.name, of.title, of.help, of.low, of.high, initial, flags);
  }
  GParamSpec* operator()(const Fraction& initial) const {
    return gst_param_spec_fraction(of.name, of.title, of.help, 0, 1, G_MAXINT, 1, initial.first,
                                   initial.second, flags);
  }
  GParamSpec* operator()(const std::string& initial) const {
    return g_param_spec_string(of.name, of.title, of.help,
                               initial.empty() ? nullptr : initial.c_str(), flags);
  }
};

SettingValue setting_value_of(const GValue* value) {
  if (GST_VALUE_HOLDS_FRACTION(value)) {
    return Fraction(gst_value_get_fraction_numerator(value),
                    gst_value_get_fraction_denominator(value));
  }
  switch (G_TYPE_FUNDAMENTAL(G_VALUE_TYPE(value))) {
    case G_TYPE_BOOLEAN: return g_value_get_boolean(value) != FALSE;
    case G_TYPE_INT: return g_value_get_int(value);
    case G_TYPE_UINT: return g_value_get_uint(value);
    case G_TYPE_ENUM: return static_cast<unsigned>(g_value_get_enum(value));
    case G_TYPE_FLAGS: return g_value_get_flags(value);
    case G_TYPE_DOUBLE: return g_value_get_double(value);
    default: return take_string(g_value_dup_string(value));
  }
}

struct ValueSetter {
  GValue* value;

  void operator()(bool held) const { g_value_set_boolean(value, held); }
  void operator()(int held) const { g_value_set_int(value, held); }
  void operator()(unsigned held) const {
    if (G_VALUE_HOLDS_ENUM(value)) return g_value_set_enum(value, static_cast<int>(held));
    G_VALUE_HOLDS_FLAGS(value) ? g_value_set_flags(value, held) : g_value_set_uint(value, held);
  }
  void operator()(double held) const { g_value_set_double(value, held); }
  void operator()(const Fraction& held) const {
    gst_value_set_fraction(value, held.first, held.second);
  }
  void operator()(const std::string& held) const {
    g_value_set_string(value, held.empty() ? nullptr : held.c_str());
  }
};

}  // namespace

const PropertyTable<MeterProperties>& meter_properties() {
  static const PropertyTable<MeterProperties> properties = [] {
    PropertyTable<MeterProperties> table;
    table.add({"post-messages", "Post messages",
               "Post the per-frame message; events, the summary and warnings are always posted"},
              HDRB_MEMBER(MeterProperties, post_messages));
    table.add({"interval", "Interval",
               "Nanoseconds between per-frame messages; 0 posts one for every frame"},
              HDRB_MEMBER(MeterProperties, interval_ns));
    for (const Setting& setting : setting_table()) {
      table.add_entry({std::visit(SpecMaker{setting}, setting.get({})),
                       [&setting](MeterProperties& held, const GValue* value) {
                         setting.set(held.meter, setting_value_of(value));
                       },
                       [&setting](MeterProperties& held, GValue* value) {
                         std::visit(ValueSetter{value}, setting.get(held.meter));
                       }});
    }
    return table;
  }();
  return properties;
}

}  // namespace hdrb
