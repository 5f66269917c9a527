// The panel for one picture format. Its scales are drawn once; a frame redraws only what moves.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "panel/code_layer.h"
#include "panel/indicators.h"

namespace hdrb {

struct PanelConfig {
  PlacementConfig placement{};
  LayerFormat format{};
  double opacity = 0.8;
  double white_nits = 203.0;
  double history_s = 30.0;

  bool operator==(const PanelConfig&) const = default;
};

class Panel {
 public:
  // Null for a picture that is too small. The text renderer must outlive the panel.
  static std::unique_ptr<Panel> create(const PanelConfig& config, TextRenderer& text_renderer);
  Panel(const PanelConfig& config, const Placement& placement, TextRenderer& text_renderer);

  CodeLayer& show(const PanelState& state);
  [[nodiscard]] const Region& region() const { return region_; }

 private:
  Region region_;
  Palette palette_;
  Canvas canvas_;
  CodeLayer layer_;
  std::span<const Indicator> indicators_;
  std::vector<SavedBox> backgrounds_;  // one for each indicator
};

}  // namespace hdrb
