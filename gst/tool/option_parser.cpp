#include "tool/option_parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/terminal_text.h"
#include "base/text.h"
#include "tool/console.h"

namespace hdrb {
namespace {

// GOption puts each option and all of its description on one line.
std::string with_descriptions_wrapped(std::string_view help) {
  std::string text;
  for (const std::string& line : split(trimmed(help), '\n')) {
    const size_t description = line.find_first_not_of(' ', line.find("  ", 2));
    text += line.starts_with("  -") && description != std::string::npos
                ? wrapped(line.substr(0, description), line.substr(description))
                : fmt::format("{}\n", line);
  }
  return text;
}

}  // namespace

OptionParser::OptionParser(const char* synopsis, const char* summary)
    : synopsis_(synopsis), context_(g_option_context_new(nullptr)) {
  g_option_context_set_summary(context_.get(), summary);
  g_option_context_set_description(context_.get(),
                                   "GStreamer's own options, such as --gst-debug, also apply.");
  // GOption's own help would be printed in the locale's character set.
  g_option_context_set_help_enabled(context_.get(), FALSE);
  add_entry({"help", 'h', 0, G_OPTION_ARG_NONE, &wants_help_, "Show this help", nullptr});
}

OptionParser::~OptionParser() {
  for (const Slot& slot : slots_) g_strfreev(slot.values);
}

void OptionParser::add(const char* name, std::string placeholder, std::string help,
                       std::function<void(const std::string&)> take) {
  Slot& slot =
      slots_.emplace_back(Slot{name, std::move(placeholder), std::move(help), std::move(take)});
  add_entry({name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &slot.values, slot.help.c_str(),
             slot.placeholder.c_str()});
}

void OptionParser::add_switch(const char* name, const char* help, bool& is_on) {
  Slot& slot = slots_.emplace_back(
      Slot{.name = name, .take = [&is_on](const std::string& /*value*/) { is_on = true; }});
  add_entry({name, 0, 0, G_OPTION_ARG_NONE, &slot.is_on, help, nullptr});
}

void OptionParser::add_entry(const GOptionEntry& entry) {
  const std::array<GOptionEntry, 2> entries{entry, {}};
  g_option_context_add_main_entries(context_.get(), entries.data(), nullptr);
}

std::vector<std::string> OptionParser::with_names_in_lower_case(Arguments arguments) const {
  std::vector<std::string> words(arguments.begin(), arguments.end());
  for (auto word = words.begin(); word != words.end() && *word != "--"; ++word) {
    if (!word->starts_with("--")) continue;
    const std::string name = lower_case(word->substr(2, word->find('=') - 2));
    word->replace(2, name.size(), name);
    const auto slot = std::ranges::find(slots_, name, &Slot::name);
    const bool value_follows = slot != slots_.end() && !slot->placeholder.empty() &&
                               word->size() == name.size() + 2 && std::next(word) != words.end();
    if (value_follows) ++word;
  }
  return words;
}

void OptionParser::take_value(const Slot& slot, const std::string& value) {
  // In "--json --quiet" the file's name was forgotten, and "--quiet" must not become that name.
  if (value.empty() || value.starts_with("--"))
    throw UsageError(fmt::format("--{} needs a value, which may not begin with '--'", slot.name));
  try {
    slot.take(value);
  } catch (const std::invalid_argument& error) {
    throw UsageError(fmt::format("--{}: {}", slot.name, error.what()));
  }
}

std::optional<std::vector<std::string>> OptionParser::parse(Arguments arguments) {
  std::vector<std::string> words = with_names_in_lower_case(arguments);
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  auto count = static_cast<int>(words.size());
  char** remaining = pointers.data();
  GError* raw_error = nullptr;
  g_option_context_parse(context_.get(), &count, &remaining, &raw_error);
  if (const ErrorPtr error{raw_error}) throw UsageError(error->message);
  if (wants_help_ != FALSE) {
    // GOption's own usage line would put the options before the subcommand.
    const std::string help = take_string(g_option_context_get_help(context_.get(), TRUE, nullptr));
    print(fmt::format("Usage:\n  hdrbrightness {} [OPTION…]\n\n{}", synopsis_,
                      with_descriptions_wrapped(help.substr(help.find("\n\n")))));
    return std::nullopt;
  }
  for (const Slot& slot : slots_) {
    if (slot.is_on != FALSE) slot.take("");
    for (gchar** value = slot.values; value != nullptr && *value != nullptr; ++value)
      take_value(slot, *value);
  }
  std::vector<std::string> operands(remaining + 1, remaining + count);
  const auto separator = std::ranges::find(operands, "--");
  if (separator != operands.end()) operands.erase(separator);
  return operands;
}

}  // namespace hdrb
