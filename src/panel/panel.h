// The panel for one kind of picture. Its scales are drawn once; a frame redraws only what moves.
#pragma once

#include <memory>

#include "panel/code_layer.h"
#include "panel/face.h"

namespace hdrb {

struct PanelConfig {
  Stage stage{};
  LayerFormat format{};
  double opacity = 0.8;
  double white_nits = 203.0;
  double history_s = 30.0;

  bool operator==(const PanelConfig&) const = default;
};

class Panel {
 public:
  // Null for a picture that is too small. The lettering must outlive the panel.
  static std::unique_ptr<Panel> create(const PanelConfig& config, Lettering& lettering);
  Panel(const PanelConfig& config, const Placement& placement, Lettering& lettering);

  CodeLayer& show(const Indication& indication);
  [[nodiscard]] const Region& region() const { return region_; }

 private:
  Region region_;
  Palette palette_;
  Canvas scales_;
  Canvas canvas_;
  CodeLayer layer_;
  bool with_graph_;
};

}  // namespace hdrb
