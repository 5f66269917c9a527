#include <pybind11/stl.h>

#include <chrono>
#include <exception>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "bindings.h"
#include "engine/scan/scan.h"
#include "engine/setting_text.h"
#include "record/fields.h"
#include "record/file_contents.h"
#include "report/log_set.h"
#include "report/outputs/outputs.h"
#include "values.h"

namespace py = pybind11;

namespace hdrb {
namespace {

using TypedSettings = std::map<std::string, std::string>;

// Runs Python's signal handlers from code that has released the GIL.
class SignalCheck {
 public:
  // True once a handler has raised an exception, as that of Ctrl-C does.
  bool is_interrupted() {
    // Taking the GIL from a busy thread costs 5 ms.
    constexpr std::chrono::milliseconds kPeriod(100);
    if (raised_ || std::chrono::steady_clock::now() < next_check_) return raised_ != nullptr;
    const py::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) raised_ = std::make_exception_ptr(py::error_already_set());
    next_check_ = std::chrono::steady_clock::now() + kPeriod;
    return raised_ != nullptr;
  }

  // Without the GIL. A handler's exception replaces whatever came of the interruption.
  template <class Action>
  void run(Action action) {
    try {
      const py::gil_scoped_release released;
      action();
    } catch (const std::exception&) {
      if (!raised_) throw;
    }
    if (raised_) std::rethrow_exception(raised_);
  }

 private:
  std::chrono::steady_clock::time_point next_check_{};
  std::exception_ptr raised_;
};

class ColumnOutput final : public Output {
 public:
  explicit ColumnOutput(FrameColumns& columns) : columns_(columns) {}

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    columns_.add(frame_fields(frame.reading));
    return std::nullopt;
  }
  void finish(const Findings& /*findings*/) override {}

 private:
  FrameColumns& columns_;
};

Outputs outputs_for_python(const LogHeader& header, const std::string& folder,
                           FrameColumns& columns) {
  Outputs outputs;
  outputs.push_back(std::make_unique<ColumnOutput>(columns));
  outputs.push_back(json_output({folder + "/report.json", header}));
  outputs.push_back(html_output({folder + "/report.html", header}));
  return outputs;
}

MeterSettings parsed_settings(const TypedSettings& typed) {
  MeterSettings settings;
  for (const auto& [name, value] : typed) set_from_text(settings, name, value);
  return settings;
}

py::dict measure_into(const std::string& folder, const std::string& location, int stream,
                      const TypedSettings& typed) {
  FrameColumns columns;
  SignalCheck signals;
  ScanRequest request{location, parsed_settings(typed), stream};
  refuse_log_over_media(request.settings.location);
  request.on_progress = [&](uint64_t, std::optional<double>) { return !signals.is_interrupted(); };
  signals.run([&] {
    const LogHeader header = request.header();
    Report report(header.source, {}, outputs_for_python(header, folder, columns));
    scan(request, report);
    report.finish();
  });
  return columns.take();
}

py::dict replay_into(const std::string& folder, const std::vector<std::string>& paths,
                     const TypedSettings& typed) {
  Fields settings = measuring_settings(parsed_settings(typed));
  std::erase_if(settings, [&](const Field& setting) { return !typed.contains(setting.name); });
  FrameColumns columns;
  SignalCheck signals;
  signals.run([&] {
    LogSet logs(paths, [&] { return signals.is_interrupted(); });
    LogHeader header = logs.header();
    if (header.source.empty()) header.source = paths.front();
    Report report(header.source, {}, outputs_for_python(header, folder, columns));
    logs.replay(report, {.settings = settings});
    report.finish();
  });
  return columns.take();
}

}  // namespace

void bind_reports(py::module_& engine) {
  engine.def("measure_into", measure_into);
  engine.def("replay_into", replay_into);
}

}  // namespace hdrb
