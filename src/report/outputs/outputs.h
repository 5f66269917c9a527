// The one table of the files that the command writes. docs/command.md describes them.
#pragma once

#include <functional>
#include <span>

#include "report/output.h"

namespace hdrb {

// For each place, a JPEG of the frame there, mapped for SDR and at most `long_side_px` on its
// long side. It is empty where the frame could not be read.
using FetchPictures =
    std::function<std::vector<std::string>(const std::vector<Place>& places, int long_side_px)>;

struct OutputRequest {
  std::string path;  // "-" is standard output
  LogHeader header{};
  FetchPictures fetch_pictures{};  // empty without a source that can seek
  bool is_playlist = false;        // its items may differ in their fields, rates and timecodes
};

// These throw std::runtime_error for a file that cannot be made.
std::unique_ptr<Output> csv_output(const OutputRequest& request);
std::unique_ptr<Output> json_output(const OutputRequest& request);
std::unique_ptr<Output> html_output(const OutputRequest& request);
std::unique_ptr<Output> edl_output(const OutputRequest& request);
std::unique_ptr<Output> shots_output(const OutputRequest& request);
std::unique_ptr<Output> st2094_output(const OutputRequest& request);

enum Subcommand : unsigned { kScan = 1, kReport = 2, kPlaylist = 4 };

struct OutputKind {
  const char* option;
  const char* help;
  unsigned subcommands;
  std::unique_ptr<Output> (*make)(
      const OutputRequest&);            // null for the log, which the Meter writes
  const char* needs_metrics = nullptr;  // a flag of the `metrics` property
};

std::span<const OutputKind> output_kinds();

}  // namespace hdrb
