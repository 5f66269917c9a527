// The parts of the panel that follow the readings: the figures, the bar, the gauge and the graph.
#pragma once

#include <optional>
#include <span>

#include "panel/canvas.h"
#include "panel/history.h"
#include "programme/reading.h"

namespace hdrb {

struct PanelState {
  const std::optional<Reading>& reading;
  const ProgrammeSettings& settings;  // for the thresholds and the limits
  bool jump_alarm;
  const History& history;
};

struct Indicator {
  Box box;  // it draws only within this
  void (*draw)(Canvas& canvas, const PanelState& state);
};

std::span<const Indicator> indicators(bool with_graph);

}  // namespace hdrb
