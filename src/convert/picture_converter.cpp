#include "convert/picture_converter.h"

namespace hdrb {

PictureConverter::PictureConverter(const Conversion& conversion, WorkerPool& pool,
                                   InstructionSet set)
    : conversion_(conversion),
      pool_(pool),
      set_(set),
      curve_(conversion.target),
      model_({.signal = conversion.source}, register_curve_shape(set)),
      workers_(pool.size()) {}

// The quick forms of PQ and SDR are loose in the deepest shadows. A high gain lifts those into
// view, and so does the system gamma of a bright HLG display.
const LightModel& PictureConverter::model_for(double gain_stops) {
  constexpr double kHighGainStops = 3.0;
  constexpr double kBrightHlgNits = 2000.0;
  const bool to_bright_hlg = conversion_.target == Transfer::hlg &&
                             conversion_.source.display.hlg_peak_nits > kBrightHlgNits;
  if ((gain_stops <= kHighGainStops && !to_bright_hlg) || model_.kind != LightModel::Kind::channels)
    return model_;
  if (!model_for_shadows_) {
    const LightConfig config{.signal = conversion_.source,
                             .black_floor_nits = kDefaultBlackFloorNits / 1024.0};
    model_for_shadows_.emplace(config, register_curve_shape(set_));
  }
  return *model_for_shadows_;
}

void PictureConverter::convert(const Picture& source, double gain_stops,
                               const WritablePicture& destination) {
  const LightModel& model = model_for(gain_stops);
  const RgbConversion to_rgb(source, conversion_.source, Method::full, model.scale);
  const LightChange change(conversion_, gain_stops, model.nits_per_unit);
  const ConvertKernels kernels =
      convert_kernels(set_, model, to_rgb.form, change, conversion_.target);
  const ConvertJob job{source, to_rgb, model, change, curve_, kernels, destination};
  const int bands = (source.region.height + kConvertBandRows - 1) / kConvertBandRows;
  pool_.run(bands, [&](int worker, int band) {
    if (!workers_[worker]) workers_[worker] = std::make_unique<BandConverter>(kernels.samples);
    workers_[worker]->convert(job, band);
  });
}

}  // namespace hdrb
