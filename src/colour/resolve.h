// The one step from what a stream says, and what the user says, to a Signal.
#pragma once

#include <optional>
#include <string>

#include "base/warning.h"
#include "colour/signal.h"

namespace hdrb {

// An empty member is unknown (in a stream's tags) or automatic (in a user's overrides).
struct SignalTags {
  std::optional<Transfer> transfer{};
  std::optional<Matrix> matrix{};
  std::optional<Range> range{};
  std::optional<Primaries> primaries{};

  bool operator==(const SignalTags&) const = default;
};

enum class ColourModel { yuv, rgb, grey };

struct StreamColour {
  SignalTags tags{};
  // The curve is tagged bt2020-10 or bt2020-12, as HLG is when only its SEI names it.
  bool may_be_hlg = false;
  // The name of a tagged curve that has no display light, such as a log camera curve.
  std::string unmeasurable_curve{};
  ColourModel model = ColourModel::yuv;
  bool subsampled = true;
  int bits = 10;
  int height_px = 1080;
};

struct ResolvedSignal {
  Signal signal;
  std::optional<Warning> warning;  // every guess, in one text
};

// Throws std::invalid_argument, naming the cause, for a signal that cannot be measured.
ResolvedSignal resolve_signal(const StreamColour& stream, const SignalTags& overrides,
                              const ReferenceDisplay& display);

}  // namespace hdrb
