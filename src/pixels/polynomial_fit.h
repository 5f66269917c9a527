#pragma once

#include <functional>
#include <span>

namespace hdrb {

// Fills `coefficients`, lowest power first, with a near-minimax polynomial that meets `function`
// at both ends of the interval, so that neighbouring segments join.
void fit_polynomial(const std::function<double(double)>& function, double low, double high,
                    std::span<double> coefficients);

}  // namespace hdrb
