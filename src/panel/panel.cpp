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
      scales_(placement, palette_, text_renderer),
      canvas_(placement, palette_, text_renderer),
      layer_(config.format, palette_, region_.width, region_.height),
      with_graph_(config.history_s > 0.0) {
  draw_scales(scales_, config.opacity, config.history_s);
  canvas_.restore_from(scales_, {0, 0, kPanelWidth, panel_height(with_graph_)});
}

CodeLayer& Panel::show(const PanelState& state) {
  for (const Indicator& indicator : indicators(with_graph_)) {
    layer_.invalidate(canvas_.restore_from(scales_, indicator.box));
    indicator.draw(canvas_, state);
  }
  layer_.update(canvas_);
  return layer_;
}

}  // namespace hdrb
