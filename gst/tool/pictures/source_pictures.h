// Single pictures for the page, fetched by seeking once the findings are known.
#pragma once

#include "report/outputs/outputs.h"
#include "tool/measuring_options.h"
#include "tool/scan/source.h"

namespace hdrb {

// Empty for a source that cannot be read twice, such as a pipe. Options such as --transfer apply
// to the pictures too. After a failure or Ctrl-C, the pictures fetched so far are returned.
FetchPictures pictures_from(const Source& source, const MeasuringOptions& options);
// With the log's own settings. Pictures of another video would mislead, so it throws
// std::runtime_error if the source is not the log's own.
FetchPictures pictures_of_log(const Source& source, const LogHeader& header,
                              MeasuringOptions options);

}  // namespace hdrb
