#include "tool/scan/scan.h"

#include <memory>

#include "hdrvideosrc/picture_caps.h"
#include "tool/progress_bar.h"
#include "tool/scan/fallback_source.h"
#include "tool/signals.h"

namespace hdrb {

ScanRequest scan_request(const Source& source, const MeasuringOptions& options) {
  return {source.uri, options.settings(), options.stream, options.part, source.name};
}

void scan(ScanRequest request, Report& report, Preview* preview) {
  const ProgressBar progress;
  request.on_progress = [&](uint64_t frames, std::optional<double> done) {
    progress.show(frames, done);
    return !is_interrupted();
  };
  const FallbackFrames* fallback = nullptr;
  request.open_fallback = [&] {
    auto source = std::make_unique<FallbackFrames>(request.location, request.stream);
    fallback = source.get();
    return source;
  };
  request.on_frame = [&](const FrameSource::Step& step, const FrameResult& result,
                         const Conditions& conditions) {
    if (preview == nullptr) return;
    if (fallback != nullptr) {
      preview->push({gst_sample_get_buffer(fallback->sample()),
                     gst_sample_get_caps(fallback->sample()), fallback->orientation(), result,
                     conditions});
    } else {
      const PictureSample sample = picture_sample(*step.picture);
      preview->push(
          {sample.buffer.get(), sample.caps.get(), step.picture->orientation, result, conditions});
    }
  };
  scan(request, report);
}

}  // namespace hdrb
