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
  // It is tagged as BT.2020 SDR, as HLG is when only its SEI names it.
  bool may_be_hlg = false;
  // The name of a tagged curve that cannot be measured, such as "the log camera curve log100".
  std::string unmeasurable_curve{};
  // The name of a tagged matrix that cannot be measured, such as "constant luminance".
  std::string unmeasurable_matrix{};
  bool dolby_vision_5 = false;
  ColourModel model = ColourModel::yuv;
  bool subsampled = true;
  int bits = 10;
  int height_px = 1080;
  std::optional<bool> tags_agree{};  // the container's with the stream's; nothing if not compared

  bool operator==(const StreamColour&) const = default;
};

inline std::string log_curve_text(const std::string& name) {
  return "the log camera curve " + name;
}

struct ResolvedSignal {
  Signal signal;
  std::optional<Warning> warning;  // every guess, in one text
};

// Throws std::invalid_argument, naming the cause, for a signal that cannot be measured.
ResolvedSignal resolve_signal(const StreamColour& stream, const SignalTags& overrides,
                              const ReferenceDisplay& display);

}  // namespace hdrb
