// The parts of the module hdrbrightness._engine. _engine.pyi describes what they add.
#pragma once

#include <pybind11/pybind11.h>

namespace hdrb {

void bind_meter(pybind11::module_& engine);
void bind_reports(pybind11::module_& engine);

}  // namespace hdrb
