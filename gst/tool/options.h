// The options that the subcommands share.
#pragma once

#include <map>
#include <string>

#include "common/handles.h"
#include "record/log_format.h"
#include "tool/option_parser.h"

namespace hdrb {

struct Options {
  Part part;
  int stream = -1;  // -1 chooses
  // The meter's properties that the user set, with values that are known to be valid.
  std::map<std::string, std::string> properties;

  // An hdrbrightness element with these properties.
  [[nodiscard]] ObjectPtr<GstElement> make_meter() const;
  // Those of the properties that are ProgrammeSettings.
  [[nodiscard]] Fields programme_settings() const;
  [[nodiscard]] std::string property_or(const std::string& name, const char* otherwise) const;

  // Throws UsageError if a limit or a metric needs more than the method or the row step gives.
  void check_consistency() const;
};

void add_stream_option(OptionParser& parser, Options& options);
// An option for each of the meter's measuring properties, and for n-threads.
void add_meter_options(OptionParser& parser, Options& options);
// Only those that can be applied to a stored log.
void add_programme_options(OptionParser& parser, Options& options);

}  // namespace hdrb
