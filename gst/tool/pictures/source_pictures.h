// Single pictures for the page, fetched by seeking once the findings are known.
#pragma once

#include "report/outputs/outputs.h"
#include "tool/options.h"
#include "tool/scan/source.h"

namespace hdrb {

// Empty for a source that cannot be read twice, such as a pipe. The pictures are mapped as the
// options' properties have the signal. A failure or Ctrl-C only leaves the remaining ones out.
FetchPictures pictures_from(const Source& source, const Options& options);

}  // namespace hdrb
