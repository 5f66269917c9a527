#include "programme/active_picture.h"

#include <algorithm>

#include "pixels/bars.h"

namespace hdrb {
namespace {

std::optional<double> fall_without_subtitles_nits(const FrameLight& light) {
  if (!light.mean_max_rgb_nits) return std::nullopt;
  const double bar_nits = light.lit_bars ? light.lit_bars->mean_max_rgb_nits : 0.0;
  return std::max(0.0, *light.mean_max_rgb_nits - bar_nits);
}

}  // namespace

ActiveArea ActivePicture::Size::area() const {
  const Margins bars = always_dark ? centred_bars(*always_dark, width_px, height_px) : Margins();
  const bool is_letterboxed = bars.top + bars.bottom > 0;
  ActiveArea active{width_px - bars.left - bars.right, height_px - bars.top - bars.bottom,
                    is_letterboxed ? max_fall_without_subtitles_nits : max_fall_nits, lit_frames};
  // The bars hold next to no light, so leaving them out only changes the divisor.
  if (active.max_fall_nits) {
    *active.max_fall_nits *=
        static_cast<double>(width_px) / active.width_px * height_px / active.height_px;
  }
  return active;
}

ActivePicture::Size& ActivePicture::size_of(int width_px, int height_px) {
  constexpr size_t kMaxSizes = 32;
  for (Size& size : sizes_) {
    if (size.width_px == width_px && size.height_px == height_px) return size;
  }
  if (sizes_.size() == kMaxSizes) {
    const auto rarest = std::ranges::min_element(sizes_, {}, &Size::frames);
    forgotten_max_fall_nits_ = std::max(forgotten_max_fall_nits_, rarest->area().max_fall_nits);
    sizes_.erase(rarest);
  }
  sizes_.push_back({width_px, height_px});
  return sizes_.back();
}

void ActivePicture::feed(const FrameLight& light, int width_px, int height_px) {
  Size& size = size_of(width_px, height_px);
  ++size.frames;
  size.max_fall_nits = std::max(size.max_fall_nits, light.mean_max_rgb_nits);
  size.max_fall_without_subtitles_nits =
      std::max(size.max_fall_without_subtitles_nits, fall_without_subtitles_nits(light));
  if (!light.dark_edges) return;  // a black frame says nothing about bars
  Margins now = *light.dark_edges;
  if (light.lit_bars) {
    now.top = light.lit_bars->top_px;
    now.bottom = light.lit_bars->bottom_px;
  }
  // Nor does a line or two of text on black, which may well stand in a bar.
  constexpr double kTallestText = 0.15;
  if (height_px - now.top - now.bottom < kTallestText * height_px) return;
  ++size.lit_frames;
  const Margins before = size.always_dark.value_or(now);
  size.always_dark = Margins{std::min(before.left, now.left), std::min(before.right, now.right),
                             std::min(before.top, now.top), std::min(before.bottom, now.bottom)};
}

std::optional<double> ActivePicture::fall_without_bars_nits(const FrameLight& light, int width_px,
                                                            int height_px) const {
  if (!light.mean_max_rgb_nits) return std::nullopt;
  Size alone{width_px, height_px};
  for (const Size& size : sizes_) {
    if (size.width_px == width_px && size.height_px == height_px)
      alone.always_dark = size.always_dark;
  }
  alone.max_fall_nits = light.mean_max_rgb_nits;
  alone.max_fall_without_subtitles_nits = fall_without_subtitles_nits(light);
  const std::optional<double> nits = alone.area().max_fall_nits;
  return light.max_rgb_nits ? std::min(nits, light.max_rgb_nits) : nits;
}

std::optional<ActiveArea> ActivePicture::area(std::optional<double> max_cll_nits) const {
  if (sizes_.empty()) return std::nullopt;
  ActiveArea active = std::ranges::max_element(sizes_, {}, &Size::frames)->area();
  active.max_fall_nits = forgotten_max_fall_nits_;
  for (const Size& size : sizes_)
    active.max_fall_nits = std::max(active.max_fall_nits, size.area().max_fall_nits);
  if (max_cll_nits) active.max_fall_nits = std::min(active.max_fall_nits, max_cll_nits);
  return active;
}

}  // namespace hdrb
