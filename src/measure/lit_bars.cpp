#include "measure/lit_bars.h"

#include <algorithm>
#include <array>

#include "colour/transfer.h"
#include "measure/dark_edges.h"
#include "pixels/bars.h"
#include "pixels/point_sampler.h"

namespace hdrb {
namespace {

// Flat black: up to five 10-bit codes, or one 8-bit code, above nominal black.
constexpr double kBlackSignal = 0.006;
constexpr int kEdgeProbes = 64;

// A straight edge between a bar and the picture.
struct BarEdge {
  int depth_px = 0;
  int probes_on_it = 0;  // of kEdgeProbes
};

// Searches from the top or the bottom of a picture inwards. A depth is a count of rows from there.
class BarSearch {
 public:
  BarSearch(PointSampler& sampler, const Region& region, bool from_top)
      : sampler_(sampler), width_(region.width), height_(region.height), from_top_(from_top) {}

  // How deep the black reaches at the two ends of the rows, the shallower end first. Subtitles
  // and logos keep to the safe area, so they leave the outer 3% of a bar black.
  std::array<int, 2> black_depths(std::span<const float> row_nits, double black_nits,
                                  int row_step) {
    const int limit = static_cast<int>((1.0 - kMinActiveShare) / 2 * height_) + 1;
    const auto is_black = [&](int depth) {
      return row_nits[row_at(std::min(depth, height_ - 1))] <= black_nits;
    };
    std::array<int, 2> depths{limit, limit};
    for (int depth = 0; depth < std::max(depths[0], depths[1]); ++depth) {
      if (is_black(depth) && is_black(depth + row_step)) continue;  // saves reading the row
      sampler_.select_row(row_at(depth));
      for (int end = 0; end < 2; ++end) {
        if (depth < depths[end] && end_luma(end == 0) > kBlackSignal) depths[end] = depth;
      }
    }
    return {std::min(depths[0], depths[1]), std::max(depths[0], depths[1])};
  }

  // The depth, from `first_depth` to `last_depth`, below which most columns are no longer black.
  BarEdge edge_between(int first_depth, int last_depth) {
    constexpr int kNone = -2;
    std::array<int, kEdgeProbes> edges{};
    edges.fill(kNone);
    std::array<double, kEdgeProbes> before = probe_row(first_depth - 1);
    for (int depth = first_depth; depth <= std::min(last_depth, height_ - 1); ++depth) {
      const std::array<double, kEdgeProbes> after = probe_row(depth);
      for (int i = 0; i < kEdgeProbes; ++i) {
        const bool follows_faint_row =
            edges[i] == depth - 1 && before[i] <= kDarkSignal && after[i] > 2 * before[i];
        if (after[i] <= kBlackSignal) {
          edges[i] = kNone;  // it was only ringing
        } else if (before[i] <= kBlackSignal || follows_faint_row) {
          edges[i] = depth;
        }
      }
      before = after;
    }
    BarEdge best;
    for (int depth = first_depth; depth <= last_depth; ++depth) {
      const auto probes = static_cast<int>(std::count(edges.begin(), edges.end(), depth));
      if (probes > best.probes_on_it) best = {depth, probes};
    }
    return best;
  }

 private:
  [[nodiscard]] int row_at(int depth) const { return from_top_ ? depth : height_ - 1 - depth; }

  [[nodiscard]] double end_luma(bool left) const {
    double sum = 0.0;
    for (const int thousandths : {16, 22, 28}) {
      const int inset_px = width_ * thousandths / 1000;
      sum += sampler_.luma(left ? inset_px : width_ - 1 - inset_px);
    }
    return sum / 3;
  }

  std::array<double, kEdgeProbes> probe_row(int depth) {
    sampler_.select_row(row_at(depth));
    std::array<double, kEdgeProbes> lumas{};
    for (int i = 0; i < kEdgeProbes; ++i)
      lumas[i] = sampler_.luma((2 * i + 1) * width_ / (2 * kEdgeProbes));
    return lumas;
  }

  PointSampler& sampler_;
  int width_;
  int height_;
  bool from_top_;
};

}  // namespace

std::optional<LitBars> find_lit_bars(const Picture& picture, const Signal& signal,
                                     const Margins& dark_edges, std::span<const float> row_nits,
                                     int row_step) {
  const int height = picture.region.height;
  const double black_nits = TransferCurve(signal).grey_nits(kBlackSignal);
  PointSampler sampler(picture, signal);
  BarSearch from_top(sampler, picture.region, true);
  BarSearch from_bottom(sampler, picture.region, false);
  const std::array<int, 2> tops = from_top.black_depths(row_nits, black_nits, row_step);
  if (tops[1] == 0) return std::nullopt;
  const std::array<int, 2> bottoms = from_bottom.black_depths(row_nits, black_nits, row_step);

  // A codec's ringing may end the black this many rows before the picture begins.
  const int ringing_px = std::max(8, height / 60);
  // Where the picture is black at one end of the rows, the shallower end is right. Where a logo
  // covers one end, the deeper is.
  for (const int top : tops) {
    for (const int bottom : bottoms) {
      if (top == 0 || bottom == 0 || (dark_edges.top >= top && dark_edges.bottom >= bottom) ||
          std::abs(top - bottom) > ringing_px + height / 100) {
        continue;
      }
      const BarEdge upper = from_top.edge_between(top, top + ringing_px);
      const BarEdge lower = from_bottom.edge_between(bottom, bottom + ringing_px);
      const bool are_straight = std::min(upper.probes_on_it, lower.probes_on_it) > 0 &&
                                upper.probes_on_it + lower.probes_on_it >= 2 * kEdgeProbes / 3;
      if (are_straight && are_centred(height, upper.depth_px, lower.depth_px) &&
          height - upper.depth_px - lower.depth_px >= kMinActiveShare * height) {
        return LitBars{upper.depth_px, lower.depth_px};
      }
    }
  }
  return std::nullopt;
}

}  // namespace hdrb
