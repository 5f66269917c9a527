#include "spec/specification.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "base/text.h"
#include "colour/tag_names.h"
#include "installed_specs.h"
#include "pixels/picture.h"
#include "programme/figures.h"
#include "spec/nearest_name.h"

namespace hdrb {
namespace {

using SpecNames = std::vector<std::string_view>;

constexpr size_t kLargestSpecBytes = 16384;

const SpecNames& keys_of(std::string_view table) {
  static const SpecNames signal{"transfer", "primaries", "matrix",     "range",
                                "bits",     "size",      "frame-rate", "static-metadata"};
  static const SpecNames longest{"black", "freeze"};
  static const SpecNames limits = [] {
    SpecNames names = figure_names();
    names.push_back(kJumpLimit);
    return names;
  }();
  return table == "signal" ? signal : table == "longest" ? longest : limits;
}

// One line of the file, such as `bits = 10`, or one item of its list.
class SpecEntry {
 public:
  SpecEntry(const std::string& file, std::string key, const toml::node& node)
      : file_(file), key_(std::move(key)), node_(node) {}

  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] const toml::node& node() const { return node_; }

  [[noreturn]] void refuse(const std::string& fault) const {
    throw std::invalid_argument(
        fmt::format("{}: line {}: {}", file_, node_.source().begin.line, fault));
  }

  [[noreturn]] void refuse_value(std::string_view takes) const {
    const bool is_plain = node_.is_string() || node_.is_number() || node_.is_boolean();
    refuse(fmt::format("{} takes {}{}", key_, takes,
                       is_plain ? fmt::format(", not '{}'", text()) : ""));
  }

  // Quotes make no difference. It is empty for a list, a table or a date.
  [[nodiscard]] std::string text() const {
    if (const auto* words = node_.as_string()) return std::string(trimmed(words->get()));
    if (const auto* whole = node_.as_integer()) return std::to_string(whole->get());
    if (const auto* real = node_.as_floating_point()) return fmt::format("{}", real->get());
    if (const auto* truth = node_.as_boolean()) return truth->get() ? "true" : "false";
    return "";
  }

  template <class Read>
  auto list(Read read) const {
    std::vector<decltype(read(*this))> values;
    const toml::array* items = node_.as_array();
    if (items == nullptr) return decltype(values){read(*this)};
    if (items->empty()) refuse(fmt::format("{} has an empty list, which nothing can meet", key_));
    for (const toml::node& item : *items) values.push_back(read(SpecEntry(file_, key_, item)));
    return values;
  }

  // TOML reads a key such as p99.5 as a table in a table.
  [[nodiscard]] std::vector<SpecEntry> parts() const {
    const toml::table* table = node_.as_table();
    if (table == nullptr || table->empty()) return {*this};
    std::vector<SpecEntry> entries;
    for (const auto& [key, node] : *table)
      entries.emplace_back(file_, fmt::format("{}.{}", key_, key.str()), node);
    return entries;
  }

 private:
  const std::string& file_;
  std::string key_;
  const toml::node& node_;
};

// In the order of the file, so that the first fault is the one that is reported.
std::vector<SpecEntry> entries_of(const std::string& file, const toml::table& table) {
  std::vector<std::pair<std::string_view, const toml::node*>> items;
  for (const auto& [key, node] : table) items.emplace_back(key.str(), &node);
  std::ranges::sort(items, {}, [](const auto& item) { return item.second->source().begin.line; });
  std::vector<SpecEntry> entries;
  entries.reserve(items.size());
  for (const auto& [key, node] : items) entries.emplace_back(file, std::string(key), *node);
  return entries;
}

// `table` is empty above the first table.
[[noreturn]] void refuse_key(const SpecEntry& entry, std::string_view table) {
  const SpecNames tables{"signal", "limits", "longest"};
  for (const std::string_view other : tables) {
    if (other != table && std::ranges::count(keys_of(other), entry.key()) > 0)
      entry.refuse(fmt::format("{} belongs under [{}]", entry.key(), other));
  }
  if (table.empty()) {
    entry.refuse(fmt::format("'{}' is not one of the tables [{}]; the nearest is [{}]", entry.key(),
                             fmt::join(tables, "], ["), nearest_name(entry.key(), tables)));
  }
  entry.refuse(fmt::format("[{}] has no key '{}'; the nearest is '{}'", table, entry.key(),
                           nearest_name(entry.key(), keys_of(table))));
}

template <class Tag>
Tag read_colour_tag(const SpecEntry& entry) {
  const std::string typed = entry.text();
  if (const auto tag = enum_named<Tag>(usual_tag_name(entry.key(), typed))) return *tag;
  const SpecNames usual(EnumNames<Tag>::kNames.begin(), EnumNames<Tag>::kNames.end());
  const std::string takes = fmt::format("{}", fmt::join(usual, ", "));
  if (typed.empty()) entry.refuse_value(takes);
  const std::vector<std::string> others = other_tag_names(entry.key());
  SpecNames names = usual;
  names.insert(names.end(), others.begin(), others.end());
  entry.refuse(fmt::format("{} has no value '{}'; the nearest is '{}'. It takes {}", entry.key(),
                           typed, nearest_name(typed, names), takes));
}

std::optional<int> whole_from_to(std::string_view text, int low, int high) {
  const double number = parse_number(trimmed(text)).value_or(0.0);
  if (number < low || number > high || number != std::floor(number)) return std::nullopt;
  return static_cast<int>(number);
}

int read_bits(const SpecEntry& entry) {
  if (const std::optional<int> bits = whole_from_to(entry.text(), 8, 16)) return *bits;
  entry.refuse_value("a number from 8 to 16 with no unit, as in bits = 10");
}

FrameSize read_size(const SpecEntry& entry) {
  constexpr std::string_view kTimes = "×";
  std::string text = lower_case(entry.text());
  if (const size_t at = text.find(kTimes); at != std::string::npos)
    text.replace(at, kTimes.size(), "x");
  if (const std::vector<std::string> sides = split(text, 'x'); sides.size() == 2) {
    const std::optional<int> width = whole_from_to(sides[0], 1, kMaxPictureSidePx);
    const std::optional<int> height = whole_from_to(sides[1], 1, kMaxPictureSidePx);
    if (width && height) return {*width, *height};
  }
  entry.refuse_value("a width and a height in pixels, as in size = \"3840x2160\"");
}

double read_frame_rate(const SpecEntry& entry) {
  const auto number = [](std::string_view text) { return parse_number(trimmed(text)).value_or(0); };
  const std::vector<std::string> terms = split(entry.text(), '/');
  const double frames = terms.size() == 1 || terms.size() == 2 ? number(terms[0]) : 0.0;
  const double seconds = terms.size() == 2 ? number(terms[1]) : 1.0;
  if (frames > 0.0 && seconds > 0.0 && frames <= 1000.0 * seconds) return frames / seconds;
  entry.refuse_value("frames a second with no unit, as in 25, 29.97 or \"30000/1001\"");
}

bool read_truth(const SpecEntry& entry) {
  const std::string text = lower_case(entry.text());
  if (text != "true" && text != "false") entry.refuse_value("true or false");
  return text == "true";
}

void read_signal(const SpecEntry& entry, Specification& spec) {
  const std::string& key = entry.key();
  if (key == "transfer") {
    spec.transfers = entry.list(read_colour_tag<Transfer>);
  } else if (key == "primaries") {
    spec.primaries = entry.list(read_colour_tag<Primaries>);
  } else if (key == "matrix") {
    spec.matrices = entry.list(read_colour_tag<Matrix>);
  } else if (key == "range") {
    spec.ranges = entry.list(read_colour_tag<Range>);
  } else if (key == "bits") {
    spec.bits = entry.list(read_bits);
  } else if (key == "size") {
    spec.sizes = entry.list(read_size);
  } else if (key == "frame-rate") {
    spec.frame_rates_hz = entry.list(read_frame_rate);
  } else if (key == "static-metadata") {
    spec.needs_static_metadata = read_truth(entry);
  } else {
    refuse_key(entry, "signal");
  }
}

void read_longest(const SpecEntry& entry, Specification& spec) {
  if (std::ranges::count(keys_of("longest"), entry.key()) == 0) refuse_key(entry, "longest");
  const std::optional<double> seconds = parse_number(entry.text());
  if (!seconds || *seconds < 0.0)
    entry.refuse_value(fmt::format("seconds with no unit, as in {} = 1.5", entry.key()));
  (entry.key() == "black" ? spec.longest_black_s : spec.longest_freeze_s) = seconds;
}

Limit read_limit(const SpecEntry& entry) {
  const bool is_jump = entry.key() == kJumpLimit;
  if (!is_jump && figure_named(entry.key()).empty()) refuse_key(entry, "limits");
  const std::string bounds = entry.text();
  const std::string takes =
      is_jump ? "a number of stops with no unit, as in jump = 4"
              : fmt::format("a number with no unit{}, or a range such as \"5..160\"",
                            has_declared_value(entry.key()) ? ", \"declared\"" : "");
  if (bounds.find(',') != std::string::npos) entry.refuse_value(takes);
  try {
    return parse_limits(fmt::format("{}={}", entry.key(), bounds)).at(0);
  } catch (const std::invalid_argument&) {
    entry.refuse_value(takes);
  }
}

void read_limits(const SpecEntry& entry, Specification& spec) {
  for (const SpecEntry& part : entry.parts()) spec.limits.push_back(read_limit(part));
}

// TOML allows neither a lone carriage return nor a no-break space, and an editor shows neither.
std::string with_plain_blanks(std::string_view typed) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  std::string text(typed);
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  for (size_t at = text.find(kNoBreakSpace); at != std::string::npos; at = text.find(kNoBreakSpace))
    text.replace(at, kNoBreakSpace.size(), " ");
  return text;
}

toml::table parse_toml(std::string_view text, const std::string& name) {
  if (text.find('\0') != std::string_view::npos)
    throw std::invalid_argument(fmt::format("{}: it is not text in UTF-8; save it as that", name));
  try {
    return toml::parse(with_plain_blanks(text));
  } catch (const toml::parse_error& error) {
    const bool is_encoding = error.description().find("utf-8") != std::string_view::npos;
    throw std::invalid_argument(
        is_encoding
            ? fmt::format("{}: it is not text in UTF-8; save it as that", name)
            : fmt::format("{}: line {}: this is not TOML, in which words need straight quotes and "
                          "numbers take no unit, as in transfer = \"pq\" and black = 1.5 ({})",
                          name, error.source().begin.line, error.description()));
  }
}

std::string read_spec_file(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  std::string text(kLargestSpecBytes + 1, '\0');
  if (file) text.resize(std::fread(text.data(), 1, text.size(), file.get()));
  if (!file || std::ferror(file.get()) != 0) {
    const std::string cause = std::generic_category().message(errno);
    SpecNames names;
    for (const InstalledSpec& spec : kInstalledSpecs) names.push_back(spec.name);
    throw std::invalid_argument(
        fmt::format("{}: cannot read the specification: {}. The installed ones are {}", path, cause,
                    fmt::join(names, ", ")));
  }
  if (text.size() > kLargestSpecBytes) {
    throw std::invalid_argument(fmt::format(
        "{}: at over {} KiB, it is too large for a specification", path, kLargestSpecBytes / 1024));
  }
  return text;
}

}  // namespace

Specification parse_specification(std::string_view text, const std::string& name) {
  const toml::table tables = parse_toml(text, name);
  Specification spec{name};
  for (const SpecEntry& table : entries_of(name, tables)) {
    const auto read = table.key() == "signal"    ? read_signal
                      : table.key() == "limits"  ? read_limits
                      : table.key() == "longest" ? read_longest
                                                 : nullptr;
    if (read == nullptr) refuse_key(table, "");
    if (!table.node().is_table())
      table.refuse(fmt::format("{0} is a table: write [{0}] on a line of its own", table.key()));
    for (const SpecEntry& entry : entries_of(name, *table.node().as_table())) read(entry, spec);
  }
  if (spec == Specification{name})
    throw std::invalid_argument(fmt::format("{}: the specification asks for nothing", name));
  return spec;
}

Specification load_specification(const std::string& name) {
  const auto* installed =
      std::ranges::find(kInstalledSpecs, lower_case(name), &InstalledSpec::name);
  if (installed != kInstalledSpecs.end()) return parse_specification(installed->text, name);
  return parse_specification(read_spec_file(name), name);
}

}  // namespace hdrb
