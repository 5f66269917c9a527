#include "panel/panel.h"

#include "panel/layout.h"
#include "panel/scales.h"

namespace hdrb {

std::unique_ptr<Panel> Panel::create(const PanelConfig& config, TextRenderer& text_renderer) {
  const std::optional<Placement> placement =
      place_panel(config.placement, kPanelWidth, panel_height(config.history_s > 0.0));
  return placement ? std::make_unique<Panel>(config, *placement, text_renderer) : nullptr;
}

Panel::Panel(const PanelConfig& config, const Placement& placement, TextRenderer& text_renderer)
    : region_(placement.region),
      palette_(config.format.signal, config.white_nits),
      canvas_(placement, palette_, text_renderer),
      layer_(config.format, palette_, region_.width, region_.height),
      indicators_(indicators(config.history_s > 0.0)) {
  draw_scales(canvas_, config.opacity, config.history_s);
  for (const Indicator& indicator : indicators_)
    backgrounds_.push_back(canvas_.save(indicator.box));
}

CodeLayer& Panel::show(const PanelState& state) {
  for (size_t i = 0; i < indicators_.size(); ++i) {
    canvas_.restore(backgrounds_[i]);
    indicators_[i].draw(canvas_, state);
    layer_.invalidate(backgrounds_[i].region);
  }
  layer_.update(canvas_);
  return layer_;
}

}  // namespace hdrb
