#include "tool/options.h"

#include <algorithm>
#include <charconv>
#include <deque>
#include <span>

#include "base/number_text.h"
#include "common/measuring_properties.h"
#include "config.h"
#include "measure/metrics.h"
#include "tool/pipeline.h"

namespace hdrb {
namespace {

constexpr const char* kOverview = R"(Measures the brightness of HDR video by ITU-R BT.2163.

Usage:
  hdrbrightness scan FILE|URI [OPTION…]   measure a video
  hdrbrightness report LOG… [OPTION…]     report on a log, or join the logs of a scan's parts
  hdrbrightness demo FILE                 write a short HDR programme to try it on

'hdrbrightness scan --help' lists the options.
Exit status: 0 done, 1 the input or an output failed, 2 wrong usage, 130 interrupted.
)";

// GOption, with every value kept as the bytes that were typed.
class Parser {
 public:
  Parser(const char* synopsis, const char* summary) : context_(g_option_context_new(synopsis)) {
    g_option_context_set_summary(context_.get(), summary);
    g_option_context_set_description(context_.get(),
                                     "GStreamer's own options, such as --gst-debug, also apply.");
    g_option_context_set_help_enabled(context_.get(),
                                      FALSE);  // it would print in the locale's charset
    add_entry({"help", 'h', 0, G_OPTION_ARG_NONE, &wants_help_, "Show this help", nullptr});
  }
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  ~Parser() {
    for (const Slot& slot : slots_) g_free(slot.value);
  }

  void add(const char* name, std::string placeholder, std::string help,
           std::function<void(const std::string&)> take) {
    Slot& slot =
        slots_.emplace_back(Slot{name, std::move(placeholder), std::move(help), std::move(take)});
    add_entry({name, 0, 0, G_OPTION_ARG_FILENAME, &slot.value, slot.help.c_str(),
               slot.placeholder.c_str()});
  }
  void add_path(const char* name, const char* help, std::string& path) {
    add(name, "FILE", help, [&path](const std::string& value) { path = value; });
  }

  void parse(int argc, char** argv, Options& options) {
    GError* raw_error = nullptr;
    g_option_context_parse(context_.get(), &argc, &argv, &raw_error);
    if (const ErrorPtr error{raw_error}) throw UsageError(error->message);
    if (wants_help_ != FALSE) {
      options.action = Action::print;
      options.text = take_string(g_option_context_get_help(context_.get(), TRUE, nullptr));
      return;
    }
    for (const Slot& slot : slots_) {
      if (slot.value == nullptr) continue;
      if (*slot.value == '\0') throw UsageError("--" + slot.name + " needs a value");
      slot.take(slot.value);
    }
    options.inputs.assign(argv + 1, argv + argc);
    const auto separator = std::ranges::find(options.inputs, "--");
    if (separator != options.inputs.end()) options.inputs.erase(separator);
  }

 private:
  struct Slot {
    std::string name;
    std::string placeholder;
    std::string help;
    std::function<void(const std::string&)> take;
    gchar* value = nullptr;
  };

  void add_entry(const GOptionEntry& entry) {
    const std::array<GOptionEntry, 2> entries{entry, {}};
    g_option_context_add_main_entries(context_.get(), entries.data(), nullptr);
  }

  Owned<GOptionContext, g_option_context_free> context_;
  std::deque<Slot> slots_;  // GOption holds pointers into them
  gboolean wants_help_ = FALSE;
};

Part parse_part(const std::string& text) {
  Part part{0, 0};
  const char* end = text.data() + text.size();
  const char* slash = std::from_chars(text.data(), end, part.index).ptr;
  if (*slash != '/' || std::from_chars(slash + 1, end, part.count).ptr != end || part.index < 1 ||
      part.index > part.count)
    throw UsageError("--part takes K/N, with K from 1 to N, not '" + text + "'");
  return part;
}

template <class Values>
std::string joined_nicks(const Values& values, const char* separator) {
  std::string text;
  for (const auto& value : values)
    text += (text.empty() ? "" : separator) + std::string(value.value_nick);
  return text;
}

// What a property takes, in words.
std::string values_text(GParamSpec* spec) {
  if (G_IS_PARAM_SPEC_ENUM(spec)) {
    const GEnumClass* type = G_PARAM_SPEC_ENUM(spec)->enum_class;
    return joined_nicks(std::span(type->values, type->n_values), ", ");
  }
  if (G_IS_PARAM_SPEC_FLAGS(spec)) {
    const GFlagsClass* type = G_PARAM_SPEC_FLAGS(spec)->flags_class;
    return joined_nicks(std::span(type->values, type->n_values), ", ") + ", with + between";
  }
  if (G_IS_PARAM_SPEC_DOUBLE(spec)) {
    const GParamSpecDouble* range = G_PARAM_SPEC_DOUBLE(spec);
    return rounded_text(range->minimum, 6) + " to " + rounded_text(range->maximum, 6);
  }
  if (G_IS_PARAM_SPEC_UINT(spec)) return "0 to " + std::to_string(G_PARAM_SPEC_UINT(spec)->maximum);
  if (G_IS_PARAM_SPEC_INT(spec)) return "a whole number from 0";
  return spec->value_type == GST_TYPE_FRACTION ? "a fraction, as in 60000/1001"
                                               : "as in 10,50,99.5";
}

// Returns the value as GStreamer reads it.
std::string checked_value(GParamSpec* spec, std::string text) {
  const std::string typed = text;
  if (G_IS_PARAM_SPEC_FLAGS(spec)) std::ranges::replace(text, ',', '+');
  // GStreamer would read 0140 as octal.
  while (text.size() > 1 && text[0] == '0' && g_ascii_isdigit(text[1])) text.erase(0, 1);
  Value value(spec->value_type);
  bool valid = g_utf8_validate(text.c_str(), -1, nullptr) && !text.ends_with("/0") &&
               gst_value_deserialize(value.get(), text.c_str()) &&
               !g_param_value_validate(spec, value.get());
  try {
    if (std::string_view(spec->name) == "percentiles") parse_percentiles(text);
  } catch (const std::invalid_argument&) {
    valid = false;
  }
  if (!valid)
    throw UsageError(std::string("--") + spec->name + " cannot be '" + typed + "' (" +
                     values_text(spec) + ")");
  return text;
}

void add_meter_options(Parser& parser, Options& options) {
  const ObjectPtr<GstElement> meter = make_element("hdrbrightness");
  std::vector<GParamSpec*> specs = measuring_properties(meter.get());
  specs.push_back(g_object_class_find_property(G_OBJECT_GET_CLASS(meter.get()), "n-threads"));
  for (GParamSpec* spec : specs) {
    parser.add(spec->name, "VALUE", g_param_spec_get_blurb(spec) + (" (" + values_text(spec) + ")"),
               [spec, &options](const std::string& text) {
                 options.properties.emplace_back(spec->name, checked_value(spec, text));
               });
  }
}

void add_report_options(Parser& parser, Options& options) {
  parser.add_path("csv", "Write a row for each frame", options.csv_path);
  parser.add_path("json", "Write the summary, the jumps and the warnings", options.json_path);
  parser.add_path("html", "Write a page with charts", options.html_path);
}

void parse_scan(int argc, char** argv, Options& options) {
  Parser parser("scan FILE|URI",
                "Measures a video, on all cores. '-' is standard input or output.");
  parser.add("part", "K/N", "Measure only share K of N; 'report' joins their logs",
             [&options](const std::string& text) { options.part = parse_part(text); });
  parser.add("stream", "N", "Measure this video stream, counted from 0",
             [&options](const std::string& text) {
               const char* end = text.data() + text.size();
               const auto parsed = std::from_chars(text.data(), end, options.stream);
               if (parsed.ptr != end || parsed.ec != std::errc() || options.stream < 0)
                 throw UsageError("--stream takes a whole number from 0, not '" + text + "'");
             });
  parser.add_path("log", "Write the log, as JSON Lines", options.log_path);
  add_report_options(parser, options);
  parser.add_path("preview", "Write the video with the meters drawn in (.mp4 or .mkv)",
                  options.video_path);
  add_meter_options(parser, options);
  options.action = Action::scan;
  parser.parse(argc, argv, options);
  if (options.action == Action::scan && options.inputs.size() != 1)
    throw UsageError("scan takes one file or URI");
}

void parse_report(int argc, char** argv, Options& options) {
  Parser parser("report LOG…",
                "Reports on a log, or on the logs of all the parts of a scan, in any order.");
  add_report_options(parser, options);
  options.action = Action::report;
  parser.parse(argc, argv, options);
  if (options.action == Action::report && options.inputs.empty())
    throw UsageError("report needs a log");
}

void parse_demo(int argc, char** argv, Options& options) {
  Parser parser("demo FILE",
                "Writes 12 seconds of PQ video (.mp4 or .mkv): night, a cut to day, and a fade.");
  options.action = Action::demo;
  parser.parse(argc, argv, options);
  if (options.action != Action::demo) return;
  if (options.inputs.size() != 1) throw UsageError("demo takes one file to write");
  options.video_path = std::exchange(options.inputs, {}).front();
}

}  // namespace

std::vector<std::string> Options::output_paths() const {
  std::vector<std::string> paths{log_path, csv_path, json_path, html_path, video_path};
  std::erase(paths, "");
  return paths;
}

ObjectPtr<GstElement> Options::make_meter() const {
  ObjectPtr<GstElement> meter =
      make_element("hdrbrightness", {{"post-messages", "false"}, {"n-threads", "0"}});
  for (const auto& [name, value] : properties)
    gst_util_set_object_arg(G_OBJECT(meter.get()), name.c_str(), value.c_str());
  return meter;
}

Options parse_options(int argc, char** argv) {
  g_set_prgname("hdrbrightness");
  Options options;
  options.wants_debug_output =
      g_getenv("GST_DEBUG") != nullptr || std::any_of(argv, argv + argc, [](std::string_view word) {
        return word.starts_with("--gst-debug");
      });
  GError* raw_error = nullptr;
  gst_init_check(&argc, &argv, &raw_error);
  if (const ErrorPtr error{raw_error}) throw UsageError(error->message);

  const std::string action = argc > 1 ? argv[1] : "";
  if (action == "scan") {
    parse_scan(argc - 1, argv + 1, options);
  } else if (action == "report") {
    parse_report(argc - 1, argv + 1, options);
  } else if (action == "demo") {
    parse_demo(argc - 1, argv + 1, options);
  } else if (action == "--help" || action == "-h" || action == "help") {
    options.text = kOverview;
  } else if (action == "--version") {
    options.text = "hdrbrightness " VERSION "\n";
  } else {
    throw UsageError(action.empty() ? "say what to do: scan, report or demo"
                                    : "'" + action + "' is not scan, report or demo");
  }
  return options;
}

}  // namespace hdrb
