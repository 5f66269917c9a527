// What the panel looks like: its fixed scales, and the parts that follow the readings.
#pragma once

#include <optional>
#include <span>

#include "panel/canvas.h"
#include "panel/history.h"
#include "programme/reading.h"

namespace hdrb {

constexpr double kFaceWidth = 600.0;
double face_height(bool with_graph);

struct Indication {
  const std::optional<Reading>& reading;
  const ProgrammeSettings& settings;  // for the thresholds and the limits
  bool jump_alarm;
  const History& history;
};

// A history of 0 has no graph.
void draw_scales(Canvas& canvas, double backdrop_opacity, double history_s);

struct MovingPart {
  Box box;
  void (*draw)(Canvas& canvas, const Indication& indication);
};

std::span<const MovingPart> moving_parts(bool with_graph);

}  // namespace hdrb
