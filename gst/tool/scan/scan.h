// A scan as the command runs it: with a progress bar, Ctrl-C, the fallback and a preview.
#pragma once

#include "engine/scan/scan.h"
#include "tool/measuring_options.h"
#include "tool/preview.h"
#include "tool/scan/source.h"

namespace hdrb {

ScanRequest scan_request(const Source& source, const MeasuringOptions& options);

// These throw std::runtime_error if nothing could be measured. If only some could, the report is
// marked incomplete. `preview` may be null.
void scan(ScanRequest request, Report& report, Preview* preview);
inline void scan(const Source& source, const MeasuringOptions& options, Report& report,
                 Preview* preview) {
  scan(scan_request(source, options), report, preview);
}

}  // namespace hdrb
