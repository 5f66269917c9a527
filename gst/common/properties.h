// An element's properties as one table over its settings struct, whose initialisers are the
// defaults.
#pragma once

#include <gst/gst.h>

#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "base/enum_names.h"
#include "common/handles.h"
#include "engine/settings.h"

namespace hdrb {

struct PropertyText {
  const char* name;
  const char* nick;
  const char* blurb;
};

constexpr auto kLiveProperty = static_cast<GParamFlags>(G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
                                                        GST_PARAM_MUTABLE_PLAYING);
constexpr auto kReadyProperty =
    static_cast<GParamFlags>(G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY);
constexpr auto kResultProperty =
    static_cast<GParamFlags>(G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);

// Settings that any thread may change. The streaming thread works on a copy of them.
template <class Settings>
class SharedSettings {
 public:
  [[nodiscard]] Settings get() const {
    const std::lock_guard lock(mutex_);
    return settings_;
  }

  template <class Change>
  void change(Change change) {
    const std::lock_guard lock(mutex_);
    change(settings_);
    ++revision_;
  }

  // Brings `copy` up to date. Returns false if it already was. A `revision` of 0 is never current.
  bool refresh(Settings& copy, uint64_t& revision) const {
    const std::lock_guard lock(mutex_);
    if (revision == revision_) return false;
    copy = settings_;
    revision = revision_;
    return true;
  }

 private:
  mutable std::mutex mutex_;
  Settings settings_;
  uint64_t revision_ = 1;
};

// Registers a GEnum of the first enumerators of `Enum`, one for each description.
template <class Enum>
GType register_enum(const char* type_name, std::initializer_list<const char*> descriptions) {
  static std::vector<GEnumValue> values;
  for (const char* description : descriptions) {
    const int index = static_cast<int>(values.size());
    values.push_back({index, description, name_of(static_cast<Enum>(index))});
  }
  values.push_back({});
  return g_enum_register_static(type_name, values.data());
}

template <class Settings>
class PropertyTable {
 public:
  // Finds a property's member in the settings.
  template <class T>
  using Member = T& (*)(Settings&);

  struct Entry {
    GParamSpec* spec;
    std::function<void(Settings&, const GValue*)> set;
    std::function<void(Settings&, GValue*)> get;
  };

  void add_entry(Entry entry) { entries_.push_back(std::move(entry)); }
  void add(const PropertyText& text, Member<bool> member) {
    add_plain(
        g_param_spec_boolean(text.name, text.nick, text.blurb, initial(member), kLiveProperty),
        member, g_value_get_boolean, g_value_set_boolean);
  }
  void add(const PropertyText& text, Member<double> member, double low, double high) {
    add_plain(g_param_spec_double(text.name, text.nick, text.blurb, low, high, initial(member),
                                  kLiveProperty),
              member, g_value_get_double, g_value_set_double);
  }
  void add(const PropertyText& text, Member<int> member, int low, int high) {
    add_plain(g_param_spec_int(text.name, text.nick, text.blurb, low, high, initial(member),
                               kLiveProperty),
              member, g_value_get_int, g_value_set_int);
  }
  void add(const PropertyText& text, Member<unsigned> member, unsigned high,
           GParamFlags flags = kLiveProperty) {
    add_plain(g_param_spec_uint(text.name, text.nick, text.blurb, 0, high, initial(member), flags),
              member, g_value_get_uint, g_value_set_uint);
  }
  void add(const PropertyText& text, Member<uint64_t> member) {
    add_plain(g_param_spec_uint64(text.name, text.nick, text.blurb, 0, G_MAXUINT64, initial(member),
                                  kLiveProperty),
              member, g_value_get_uint64, g_value_set_uint64);
  }
  // NULL and the empty string are the same.
  void add(const PropertyText& text, Member<std::string> member,
           GParamFlags flags = kLiveProperty) {
    const auto or_null = [](const std::string& value) {
      return value.empty() ? nullptr : value.c_str();
    };
    add_plain(
        g_param_spec_string(text.name, text.nick, text.blurb, or_null(initial(member)), flags),
        member, [](const GValue* value) { return take_string(g_value_dup_string(value)); },
        [or_null](GValue* value, const std::string& held) {
          g_value_set_string(value, or_null(held));
        });
  }
  template <class Enum>
  void add_enum(const PropertyText& text, Member<Enum> member, GType type) {
    add_plain(
        g_param_spec_enum(text.name, text.nick, text.blurb, type, static_cast<int>(initial(member)),
                          kLiveProperty),
        member, [](const GValue* value) { return static_cast<Enum>(g_value_get_enum(value)); },
        [](GValue* value, Enum held) { g_value_set_enum(value, static_cast<int>(held)); });
  }
  template <class T, class FromValue, class ToValue>
  void add_plain(GParamSpec* spec, Member<T> member, FromValue from_value, ToValue to_value) {
    entries_.push_back(
        {spec,
         [=](Settings& settings, const GValue* value) { member(settings) = from_value(value); },
         [=](Settings& settings, GValue* value) { to_value(value, member(settings)); }});
  }

  // Their ids run from 1 to size().
  void install(GObjectClass* object_class) const {
    for (guint id = 1; id <= size(); ++id)
      g_object_class_install_property(object_class, id, entries_[id - 1].spec);
  }
  [[nodiscard]] guint size() const { return entries_.size(); }

  void set(SharedSettings<Settings>& shared, guint id, const GValue* value) const {
    shared.change([&](Settings& settings) { entries_[id - 1].set(settings, value); });
  }
  void get(const SharedSettings<Settings>& shared, guint id, GValue* value) const {
    Settings settings = shared.get();
    entries_[id - 1].get(settings, value);
  }

 private:
  template <class T>
  static T initial(Member<T> member) {
    Settings defaults;
    return member(defaults);
  }

  std::vector<Entry> entries_;
};

// The Member for `settings.path`.
// NOLINTNEXTLINE(bugprone-macro-parentheses): the arguments are a type and a member
#define HDRB_MEMBER(Settings, path) (+[](Settings & settings) -> auto& { return settings.path; })

constexpr PropertyText kThreadsProperty{"n-threads", "Threads",
                                        "Number of threads; 0 is one for each core"};

}  // namespace hdrb
