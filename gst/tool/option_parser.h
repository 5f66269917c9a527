// GOption, with every value kept as the bytes that were typed.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/handles.h"
#include "tool/subcommands.h"

namespace hdrb {

class OptionParser {
 public:
  OptionParser(const char* synopsis, const char* summary);
  OptionParser(const OptionParser&) = delete;
  OptionParser& operator=(const OptionParser&) = delete;
  ~OptionParser();

  // `take` is called each time the option is given. It may throw std::invalid_argument or
  // UsageError.
  void add(const char* name, std::string placeholder, std::string help,
           std::function<void(const std::string&)> take);
  void add_switch(const char* name, const char* help, bool& is_on);

  // Returns the arguments that are not options; or nothing, if it has printed the help. Options'
  // names may be in any letter case. Throws UsageError.
  std::optional<std::vector<std::string>> parse(Arguments arguments);

 private:
  struct Slot {
    std::string name;
    std::string placeholder{};
    std::string help{};
    std::function<void(const std::string&)> take{};
    gchar** values = nullptr;
    gboolean is_on = FALSE;
  };

  static void take_value(const Slot& slot, const std::string& value);
  void add_entry(const GOptionEntry& entry);
  [[nodiscard]] std::vector<std::string> with_names_in_lower_case(Arguments arguments) const;

  const char* synopsis_;
  Owned<GOptionContext, g_option_context_free> context_;
  std::deque<Slot> slots_;  // GOption holds pointers into them
  gboolean wants_help_ = FALSE;
};

}  // namespace hdrb
