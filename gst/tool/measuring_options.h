// The options that say what to measure and how. Most of them are the meter's properties.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "common/handles.h"
#include "engine/settings.h"
#include "record/log_format.h"
#include "spec/specification.h"
#include "tool/option_parser.h"

namespace hdrb {

struct MeasuringOptions {
  Part part;
  int stream = -1;  // -1 lets the source choose
  // The meter's properties that the user set, with values that are known to be valid.
  std::map<std::string, std::string> properties;
  std::optional<Specification> specification;

  // Takes a value as the user typed it. Throws UsageError or std::invalid_argument.
  void set(const std::string& name, const std::string& typed);

  // After parsing: a specification and --limits each gain the other's limits.
  void join_limits_with_specification();

  [[nodiscard]] MeterSettings settings() const;
  // An hdrbrightness element with these properties.
  [[nodiscard]] ObjectPtr<GstElement> make_meter() const;
  // The properties that only assess the measured light, and so can be applied to a stored log.
  [[nodiscard]] Fields programme_settings() const;
  [[nodiscard]] std::string property_or(const std::string& name, const char* otherwise) const;

  // Throws UsageError for settings that do not go together.
  void check_consistency() const;
};

void add_stream_option(OptionParser& parser, MeasuringOptions& options);
void add_specification_option(OptionParser& parser, MeasuringOptions& options);
// An option for each of the meter's measuring properties, and for n-threads.
void add_meter_options(OptionParser& parser, MeasuringOptions& options);
// Only the options for programme_settings().
void add_programme_options(OptionParser& parser, MeasuringOptions& options);

}  // namespace hdrb
