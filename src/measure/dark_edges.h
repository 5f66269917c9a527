// The dark rows and columns around one picture. ActivePicture decides, over time, if they are bars.
#pragma once

#include <optional>
#include <span>

#include "colour/signal.h"
#include "pixels/picture.h"

namespace hdrb {

// A row or column is dark up to the light of this signal, which is above codec noise.
constexpr double kDarkSignal = 0.03;
double dark_limit_nits(const Signal& signal);

// From the mean light of each column and row. Nothing if the whole picture is dark.
std::optional<Margins> find_dark_edges(std::span<const float> column_nits,
                                       std::span<const float> row_nits, double limit_nits);

}  // namespace hdrb
