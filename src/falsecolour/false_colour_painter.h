// Paints whole pictures by their luminance.
#pragma once

#include <memory>
#include <vector>

#include "base/worker_pool.h"
#include "falsecolour/paint_kernel.h"
#include "pixels/strip.h"

namespace hdrb {

class FalseColourPainter {
 public:
  // `output` is BT.709 SDR. The pool must outlive the painter.
  FalseColourPainter(const Signal& source, const Signal& output, WorkerPool& pool,
                     InstructionSet set)
      : source_(source),
        output_(output),
        model_({.signal = source}, register_curve_shape(set)),
        pool_(pool) {
    for (int i = 0; i < pool.size(); ++i) workers_.push_back(make_row_painter(set));
  }

  [[nodiscard]] const Signal& source_signal() const { return source_; }

  // The result is the same for any size of pool.
  void paint(const Picture& source, const ColourBands& colours, const Inset& inset,
             const OutputPicture& destination) {
    const RgbConversion conversion(source, source_, Method::full, model_.scale);
    const PaintJob job{source, conversion, model_, colours, inset, output_, destination};
    pool_.run(band_count(source), [&](int worker, int band) {
      workers_[worker]->paint(job, band_region(source, band));
    });
  }

 private:
  Signal source_;
  Signal output_;
  LightModel model_;
  WorkerPool& pool_;
  std::vector<std::unique_ptr<RowPainter>> workers_;
};

}  // namespace hdrb
