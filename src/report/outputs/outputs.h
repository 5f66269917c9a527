// The files that the command writes. docs/command.md describes them.
#pragma once

#include "report/report.h"

namespace hdrb {

// "-" is standard output. These throw std::runtime_error for a file that cannot be made.
std::unique_ptr<Output> csv_output(const std::string& path);
std::unique_ptr<Output> json_output(const std::string& path);
std::unique_ptr<Output> html_output(const std::string& path);
// Written in place as the scan goes, from its first result on.
std::unique_ptr<Output> log_output(const std::string& path, const LogHeader& header);

}  // namespace hdrb
