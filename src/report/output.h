#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "report/findings.h"

namespace hdrb {

// Takes results as they come. Its methods throw std::runtime_error, naming the file and the cause.
class Output {
 public:
  Output() = default;
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  virtual ~Output() = default;

  // Before the first frame, and before each one whose conditions differ from the last.
  virtual void on_conditions(const Conditions& /*conditions*/) {}
  // May return a warning of its own. The frame's events follow.
  virtual std::optional<Warning> on_frame(const FrameResult& /*frame*/) { return std::nullopt; }
  virtual void on_event(const Event& /*event*/) {}
  virtual void on_warning(const Warning& /*warning*/) {}
  virtual void finish(const Findings& findings) = 0;
};
using Outputs = std::vector<std::unique_ptr<Output>>;

}  // namespace hdrb
