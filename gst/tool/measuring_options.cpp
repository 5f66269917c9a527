#include "tool/measuring_options.h"

#include <fmt/format.h>

#include <charconv>

#include "engine/measuring_plan.h"
#include "engine/setting_text.h"
#include "tool/pipeline.h"

namespace hdrb {
namespace {

void add_setting_option(OptionParser& parser, const Setting& setting, MeasuringOptions& options) {
  parser.add(setting.name, "VALUE", fmt::format("{} ({})", setting.help, values_text(setting)),
             [&](const std::string& text) { options.set(setting.name, text); });
}

}  // namespace

void MeasuringOptions::set(const std::string& name, const std::string& typed) {
  const Setting& setting = setting_named(name);
  std::string& value = properties[name];
  try {
    const std::string checked = setting_text(setting, parse_setting(setting, typed));
    // A second --limits adds to the first, or a breach could pass unseen.
    const bool adds = name == "limits" && !value.empty() && !checked.empty();
    value = adds ? fmt::format("{},{}", value, checked) : checked;
  } catch (const std::invalid_argument& error) {
    if (name == "limits") throw;
    throw UsageError(fmt::format("--{}", error.what()));
  }
}

void MeasuringOptions::join_limits_with_specification() {
  if (!specification) return;
  Limits& limits = specification->limits;
  limits = parse_limits(fmt::format("{},{}", limits_text(limits), property_or("limits", "")));
  if (!limits.empty()) properties["limits"] = limits_text(limits);
}

MeterSettings MeasuringOptions::settings() const {
  MeterSettings settings{.threads = 0};
  for (const auto& [name, value] : properties) set_from_text(settings, name, value);
  return settings;
}

ObjectPtr<GstElement> MeasuringOptions::make_meter() const {
  ObjectPtr<GstElement> meter =
      make_element("hdrbrightness", {{"post-messages", "false"}, {"n-threads", "0"}});
  for (const auto& [name, value] : properties) {
    if (name == "limits") {  // GStreamer would look for quotes and escapes in it
      g_object_set(meter.get(), "limits", value.c_str(), nullptr);
    } else {
      gst_util_set_object_arg(G_OBJECT(meter.get()), name.c_str(), value.c_str());
    }
  }
  return meter;
}

Fields MeasuringOptions::programme_settings() const {
  Fields fields = measuring_settings(settings());
  std::erase_if(fields, [this](const Field& setting) {
    return !is_programme_setting(setting.name) || !properties.contains(setting.name);
  });
  return fields;
}

std::string MeasuringOptions::property_or(const std::string& name, const char* otherwise) const {
  const auto property = properties.find(name);
  return property != properties.end() ? property->second : otherwise;
}

void MeasuringOptions::check_consistency() const {
  try {
    check_settings(settings());
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  }
}

void add_stream_option(OptionParser& parser, MeasuringOptions& options) {
  parser.add(
      "stream", "N", "Measure this video stream, counted from 0",
      [&options](const std::string& text) {
        const char* end = text.data() + text.size();
        const auto parsed = std::from_chars(text.data(), end, options.stream);
        if (parsed.ptr != end || parsed.ec != std::errc() || options.stream < 0)
          throw UsageError(fmt::format("--stream takes a whole number from 0, not '{}'", text));
      });
}

void add_specification_option(OptionParser& parser, MeasuringOptions& options) {
  parser.add("spec", "FILE", "Check against this specification, or against hdr10, hlg or sdr",
             [&options](const std::string& name) {
               if (options.specification) throw UsageError("--spec can be given only once");
               try {
                 options.specification = load_specification(name);
               } catch (const std::invalid_argument& error) {
                 throw UsageError(error.what());
               }
             });
}

void add_meter_options(OptionParser& parser, MeasuringOptions& options) {
  for (const Setting& setting : setting_table()) {
    // On the command line, --shots names an output.
    if (setting.role == Setting::Role::measuring && std::string_view(setting.name) != "shots")
      add_setting_option(parser, setting, options);
  }
  add_setting_option(parser, setting_named("n-threads"), options);
}

void add_programme_options(OptionParser& parser, MeasuringOptions& options) {
  for (const Setting& setting : setting_table()) {
    if (is_programme_setting(setting.name)) add_setting_option(parser, setting, options);
  }
}

}  // namespace hdrb
