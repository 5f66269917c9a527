// Converts results to named fields and back. Meta, messages, logs and CSV all use these names.
#pragma once

#include "base/field.h"
#include "programme/interval.h"
#include "programme/summary.h"

namespace hdrb {

// For messages, logs and CSV.
Fields frame_fields(const Reading& reading);
// The frame's fields with its alarms, and without the buffer's own four times.
Fields meta_fields(const Reading& reading);
Fields interval_fields(const Interval& interval);
Fields summary_fields(const Summary& summary);
Fields conditions_fields(const Conditions& conditions);
Fields cue_fields(const Cue& cue);
Fields warning_fields(const Warning& warning);

// These throw std::invalid_argument, naming a field that is missing, mistyped or impossible.
// Absent times read as kNoTime, so the first also reads meta_fields().
Reading reading_from_fields(const Fields& fields);
Conditions conditions_from_fields(const Fields& fields);
Warning warning_from_fields(const Fields& fields);

// Whether a property of this name is one of the ProgrammeSettings.
bool is_programme_setting(std::string_view name);
// Changes the settings that the fields name, and leaves the others.
void apply_programme_settings(const Fields& fields, ProgrammeSettings& settings);

}  // namespace hdrb
