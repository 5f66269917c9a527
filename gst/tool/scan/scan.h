// Measures a source, or one part of it, into a report.
#pragma once

#include "report/report.h"
#include "tool/measuring_options.h"
#include "tool/preview.h"
#include "tool/scan/source.h"

namespace hdrb {

// Throws std::runtime_error if nothing could be measured. If only some could, the report is marked
// incomplete. `preview` may be null.
void scan(const Source& source, const MeasuringOptions& options, Report& report, Preview* preview);

}  // namespace hdrb
