// Writes a running order again, with other gains.
#pragma once

#include <string>

#include "report/m3u.h"

namespace hdrb {

// The text for a file at `path`. Comments and options stay, and paths still lead to their items.
std::string trimmed_m3u_text(const RunningOrder& order, const std::string& path);

// Whether trimmed_m3u_text() wrote this file, which may therefore be written again.
bool is_trimmed_m3u(const std::string& path);

}  // namespace hdrb
