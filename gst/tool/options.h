// The command line.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "common/handles.h"
#include "record/log_format.h"

namespace hdrb {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Action { scan, report, demo, print };

struct Options {
  Action action = Action::print;
  std::string text;  // to print: the help or the version
  std::vector<std::string> inputs;
  Part part;
  int stream = -1;  // -1 chooses
  bool wants_debug_output = false;
  // An empty path is not wanted.
  std::string log_path;
  std::string csv_path;
  std::string json_path;
  std::string html_path;
  std::string video_path;
  // Names of the meter's properties, and values that are known to be valid.
  std::vector<std::pair<std::string, std::string>> properties;

  [[nodiscard]] std::vector<std::string> output_paths() const;
  // An hdrbrightness element with these properties.
  [[nodiscard]] ObjectPtr<GstElement> make_meter() const;
};

// Starts GStreamer too, which takes its own options. Throws UsageError.
Options parse_options(int argc, char** argv);

}  // namespace hdrb
