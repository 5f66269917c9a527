#pragma once

#include <gtest/gtest.h>

#include "measure/frame_meter.h"
#include "measure/reference.h"
#include "support/agreement.h"
#include "support/coded_picture.h"

namespace hdrb::test {

constexpr Signal kPqSignal{};
constexpr Signal kHlgSignal{.transfer = Transfer::hlg};
constexpr Signal kSdrSignal{
    .transfer = Transfer::bt1886, .matrix = Matrix::bt709, .primaries = Primaries::bt709};

// Runs a test on each instruction set that this machine has.
class OnEachInstructionSet : public testing::TestWithParam<InstructionSet> {
 protected:
  FrameLight measure(const Picture& picture, const MeterConfig& config) {
    if (!meter_ || meter_->config() != config) meter_.emplace(config, pool_, GetParam());
    return meter_->measure(picture);
  }

  testing::AssertionResult matches_reference(const Picture& picture, const Signal& signal,
                                             Method method = Method::full) {
    return agrees(measure(picture, {signal, method}), reference::measure(picture, signal, method))
           << " in " << name_of(signal.transfer) << ", " << name_of(signal.matrix) << ", "
           << name_of(signal.range) << ", " << name_of(method);
  }

 private:
  WorkerPool pool_{1};
  std::optional<FrameMeter> meter_;
};

inline std::string instruction_set_test_name(const testing::TestParamInfo<InstructionSet>& info) {
  std::string name = name_of(info.param);
  std::erase(name, '-');
  return name;
}

}  // namespace hdrb::test
