#include <pybind11/pybind11.h>

#include <exception>
#include <stdexcept>

#include "bindings.h"
#include "engine/setting_text.h"
#include "record/fields.h"
#include "record/json.h"

namespace py = pybind11;

namespace hdrb {
namespace {

void raise_in_python(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const py::builtin_exception&) {
    throw;
  } catch (const std::invalid_argument& error) {
    PyErr_SetString(PyExc_ValueError, valid_utf8(error.what()).c_str());
  } catch (const std::runtime_error& error) {
    PyErr_SetString(PyExc_OSError, valid_utf8(error.what()).c_str());
  }
}

py::list described_settings() {
  py::list settings;
  for (const Setting& setting : setting_table()) {
    settings.append(py::make_tuple(setting.name, setting.help, values_text(setting),
                                   is_programme_setting(setting.name)));
  }
  return settings;
}

}  // namespace
}  // namespace hdrb

PYBIND11_MODULE(_engine, engine) {
  engine.doc() = "The compiled part of hdrbrightness. Its names may change in any release.";
  py::register_local_exception_translator(hdrb::raise_in_python);
  engine.attr("version") = HDRB_VERSION;
  engine.def("settings", hdrb::described_settings);
  hdrb::bind_meter(engine);
  hdrb::bind_reports(engine);
}
