#include "falsecolour/paint_kernel.h"

#include <array>
#include <vector>

#include "colour/encoding.h"
#include "pixels/row_writer.h"
#include "pixels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "falsecolour/paint_kernel.cpp"
#include <hwy/foreach_target.h>

#include "pixels/pixel_light-inl.h"
#include "pixels/rgb_converter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

// The grey just under the highlights. It is short of white, which yellow resembles in tritanopia.
constexpr double kLightestGrey = 216.0;
// More than the curves' error, so that light exactly on an edge, such as HLG's peak of 1000 cd/m²,
// is always on its lower side.
constexpr double kEdgeMargin = 1.0005;

using Channels = std::array<FloatRow, 3>;

// Replaces the first channel's positions with luminance.
template <LightModel::Kind Kind, class Lookup>
void to_luminance(const LightModel& model, const Channels& run, int count) {
  if constexpr (!is_luma(Kind)) {  // false colour never uses method=luma
    const LightConverter<Kind, Lookup> light(model);
    const Floats nits_per_unit = splat(model.nits_per_unit);
    for (int i = 0; i < count; i += kLanes) {
      const Rgb positions{load(run[0].data() + i), load(run[1].data() + i),
                          load(run[2].data() + i)};
      store(light(positions).luminance * nits_per_unit, run[0].data() + i);
    }
  }
}

// Greys follow the fourth root of luminance, which shows both shadows and highlights.
void to_colours(const ColourBands& bands, const float* luminance, int count, int32_t* colours) {
  const ColourBands own = bands;  // or each store would make the compiler read them again
  const Floats per_nit = splat(1.0 / own[kFirstHighlightBand].low_nits);
  for (int i = 0; i < count; i += kLanes) {
    const Floats nits = load(luminance + i);
    const Floats share = hn::Clamp(nits * per_nit, hn::Zero(kFloats), splat(1.0));
    const Ints grey = hn::NearestInt(hn::Sqrt(hn::Sqrt(share)) * splat(kLightestGrey));
    Ints colour = hn::ShiftLeft<16>(grey) + hn::ShiftLeft<8>(grey) + grey;
#pragma GCC unroll 6
    for (const ColourBand& band : own) {
      const auto inside = hn::AndNot(nits > splat(band.high_nits * kEdgeMargin),
                                     nits > splat(band.low_nits * kEdgeMargin));
      colour = hn::IfThenElse(hn::RebindMask(kInts, inside),
                              hn::Set(kInts, static_cast<int32_t>(band.rgb)), colour);
    }
    hn::StoreU(colour, kInts, colours + i);
  }
}

void to_output_codes(const int32_t* colours, double span_codes, int count, const Channels& run) {
  const Floats gain = splat(span_codes / 255.0);
  for (int c = 0; c < 3; ++c) {
    float* codes = run[c].data();
    for (int i = 0; i < count; i += kLanes) {
      const Ints shifted = hn::ShiftRightSame(hn::LoadU(kInts, colours + i), 16 - 8 * c);
      const Floats value = hn::ConvertTo(kFloats, hn::And(shifted, hn::Set(kInts, 255)));
      store(hn::Round(value * gain), codes + i);
    }
  }
}

// `colours` are those of row `y`'s even pixels for phase 0, and of its odd ones for phase 1.
void copy_inset(const Inset& inset, int y, int phase, int32_t* colours) {
  const Region& region = inset.region;
  if (y < region.y || y >= region.bottom()) return;
  const uint32_t* row = inset.pixels + ptrdiff_t{y - region.y} * region.width;
  for (int x = region.x + ((region.x ^ phase) & 1); x < region.right(); x += 2)
    colours[x / 2] = static_cast<int32_t>(row[x - region.x]);
}

class VectorRowPainter final : public RowPainter {
 public:
  void paint(const PaintJob& job, const Region& rows) override {
    const Region& picture = job.source.region;
    const Strip strip{picture.x, picture.width};
    const int count = strip.even_count();
    CodeRows codes{};
    for (int phase = 0; phase < 2; ++phase) {
      for (int c = 0; c < 3; ++c) {
        phases_[phase][c].reserve(count);
        codes[c][phase] = phases_[phase][c].data();
      }
    }
    colours_.resize(count + kLanes);
    reader_.begin(job.source, job.conversion, strip);
    writer_.begin(job.destination, job.output_signal, picture.width, picture.height);
    const double span_codes = quantisation(job.output_signal, 0, job.destination.bits).span_codes;
    const auto find_luminance = visit_light_model(
        job.model,
        []<LightModel::Kind Kind, class Lookup>() { return &to_luminance<Kind, Lookup>; });

    for (int y = rows.y; y < rows.bottom(); ++y) {
      read_positions(job.conversion, y, count);
      for (int phase = 0; phase < 2; ++phase) {
        const Channels& run = phases_[phase];
        find_luminance(job.model, run, count);
        to_colours(job.colours, run[0].data(), count, colours_.data());
        copy_inset(job.inset, y - picture.y, phase, colours_.data());
        to_output_codes(colours_.data(), span_codes, count, run);
      }
      writer_.write(y - picture.y, codes);
    }
  }

 private:
  void read_positions(const RgbConversion& conversion, int y, int count) {
    const RgbConverter<RgbConversion::Form::general> convert(conversion, reader_.read_row(y));
    const auto keep = [](const Rgb& rgb, const Channels& run, int i) HWY_ATTR {
      store(rgb.red, run[0].data() + i);
      store(rgb.green, run[1].data() + i);
      store(rgb.blue, run[2].data() + i);
    };
    for (int i = 0; i < count; i += kLanes) {
      const RgbPairs pairs = convert(i);
      keep(pairs.even, phases_[0], i);
      keep(pairs.odd, phases_[1], i);
    }
  }

  StripReader reader_;
  RowWriter writer_;
  std::array<Channels, 2> phases_;  // even and odd pixels: positions, and at last output codes
  std::vector<int32_t> colours_;
};

}  // namespace

std::unique_ptr<RowPainter> new_row_painter() { return std::make_unique<VectorRowPainter>(); }

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

std::unique_ptr<RowPainter> make_row_painter(InstructionSet set) {
  return HDRB_FOR_INSTRUCTION_SET(set, new_row_painter)();
}

}  // namespace hdrb
#endif
