#include "convert/source_peak.h"

#include "colour/transfer.h"
#include "convert/tone_curve.h"

namespace hdrb {

SourcePeak pq_source_peak(const DeclaredLight& declared) {
  constexpr double kMinPlausiblePeakNits = 100.0;
  for (const std::optional<double> nits : {declared.max_cll_nits, declared.mastering_peak_nits}) {
    if (nits && *nits >= kMinPlausiblePeakNits && *nits <= kPqPeakNits) return {*nits};
  }
  if (!declared.max_cll_nits && !declared.mastering_peak_nits) return {kAssumedPeakNits};
  return {kAssumedPeakNits,
          Warning{"The stream declares a peak outside 100 to 10000 cd/m²: assuming 1000 for "
                  "the tone map. Set the 'source-peak' property if that is wrong.",
                  {"source-peak"}}};
}

}  // namespace hdrb
