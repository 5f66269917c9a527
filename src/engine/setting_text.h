// Settings as people type them, and as a log states them.
#pragma once

#include "engine/setting_table.h"

namespace hdrb {

// Takes any letter case, FFmpeg's names for tags, and decimal frame rates. Throws
// std::invalid_argument, with a text that begins with the setting's name or says what a limit
// lacks.
SettingValue parse_setting(const Setting& setting, const std::string& typed);
// Sets one, and does not check it against the others. It throws as parse_setting() does.
void set_from_text(MeterSettings& settings, std::string_view name, const std::string& typed);

// The usual spelling, which parse_setting() and gst-launch both take.
std::string setting_text(const Setting& setting, const SettingValue& value);
// What the setting takes, in words.
std::string values_text(const Setting& setting);

// Those that affect the results, for a log's header.
Fields measuring_settings(const MeterSettings& settings);

}  // namespace hdrb
