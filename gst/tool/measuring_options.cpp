#include "tool/measuring_options.h"

#include <fmt/core.h>

#include <charconv>

#include "common/measuring_properties.h"
#include "programme/figures.h"
#include "tool/pipeline.h"
#include "tool/property_values.h"

namespace hdrb {
namespace {

void add_property_option(OptionParser& parser, GParamSpec* spec, MeasuringOptions& options) {
  parser.add(spec->name, "VALUE",
             fmt::format("{} ({})", g_param_spec_get_blurb(spec), values_text(spec)),
             [spec, &options](const std::string& text) {
               const std::string checked = checked_value(spec, text);
               std::string& value = options.properties[spec->name];
               // A second --limits adds to the first, or a breach could pass unseen.
               const bool adds =
                   std::string_view(spec->name) == "limits" && !value.empty() && !checked.empty();
               value = adds ? fmt::format("{},{}", value, checked) : checked;
             });
}

}  // namespace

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
  Fields settings = measuring_settings(make_meter().get());
  std::erase_if(settings, [this](const Field& setting) {
    return !is_programme_setting(setting.name) || !properties.contains(setting.name);
  });
  return settings;
}

std::string MeasuringOptions::property_or(const std::string& name, const char* otherwise) const {
  const auto property = properties.find(name);
  return property != properties.end() ? property->second : otherwise;
}

void MeasuringOptions::check_consistency() const {
  int method = 0;
  int row_step = 1;
  g_object_get(make_meter().get(), "method", &method, "row-step", &row_step, nullptr);
  if (property_or("metrics", "").find("st2094-40") != std::string::npos &&
      (row_step > 1 || static_cast<Method>(method) == Method::luma)) {
    throw UsageError(
        "ST 2094-40 statistics need the R, G and B of every pixel, so they cannot be used with "
        "--row-step or --method luma");
  }
  try {
    check_limits_can_be_measured(parse_limits(property_or("limits", "")),
                                 static_cast<Method>(method), row_step);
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

void add_meter_options(OptionParser& parser, MeasuringOptions& options) {
  const ObjectPtr<GstElement> meter = make_element("hdrbrightness");
  for (GParamSpec* spec : measuring_properties(meter.get())) {
    // On the command line, --shots names an output.
    if (std::string_view(spec->name) != "shots") add_property_option(parser, spec, options);
  }
  add_property_option(parser, property_of(meter.get(), "n-threads"), options);
}

void add_programme_options(OptionParser& parser, MeasuringOptions& options) {
  for (GParamSpec* spec : measuring_properties(make_element("hdrbrightness").get())) {
    if (is_programme_setting(spec->name)) add_property_option(parser, spec, options);
  }
}

}  // namespace hdrb
