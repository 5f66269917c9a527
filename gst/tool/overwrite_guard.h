// Keeps an output from destroying a file that the user did not mean to replace.
#pragma once

#include <string>
#include <vector>

#include "tool/output_options.h"

namespace hdrb {

// Throws UsageError if an output is an input or another output. Without `force`, it also refuses
// to replace a video with text, or a log with anything but a log.
void refuse_overwriting(const std::vector<OutputOptions>& all_outputs,
                        const std::vector<std::string>& input_paths);

}  // namespace hdrb
