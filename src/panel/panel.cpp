#include "panel/panel.h"

namespace hdrb {

std::unique_ptr<Panel> Panel::create(const PanelConfig& config, Lettering& lettering) {
  const std::optional<Placement> placement =
      place_panel(config.stage, kFaceWidth, face_height(config.history_s > 0.0));
  return placement ? std::make_unique<Panel>(config, *placement, lettering) : nullptr;
}

Panel::Panel(const PanelConfig& config, const Placement& placement, Lettering& lettering)
    : region_(placement.region),
      palette_(config.format.signal, config.white_nits),
      scales_(placement, palette_, lettering),
      canvas_(placement, palette_, lettering),
      layer_(config.format, palette_, region_.width, region_.height),
      with_graph_(config.history_s > 0.0) {
  draw_scales(scales_, config.opacity, config.history_s);
  canvas_.restore_from(scales_, {0, 0, kFaceWidth, face_height(with_graph_)});
}

CodeLayer& Panel::show(const Indication& indication) {
  for (const MovingPart& part : moving_parts(with_graph_)) {
    layer_.invalidate(canvas_.restore_from(scales_, part.box));
    part.draw(canvas_, indication);
  }
  layer_.update(canvas_);
  return layer_;
}

}  // namespace hdrb
