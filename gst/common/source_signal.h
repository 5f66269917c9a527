// The signal of the incoming video, for elements that have no properties to override its tags.
#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>

#include "common/faults.h"
#include "common/meta.h"
#include "common/video_stream.h"

namespace hdrb {

class SourceSignal {
 public:
  // Follows the overrides of a meter upstream. If a tag has to be guessed, it warns once.
  Signal resolve(GstElement* element, const VideoStream& stream, GstBuffer* buffer) {
    auto [signal, warning] = stream.signal_after_meter(conditions_from_meta(buffer));
    if (std::exchange(last_warning_, warning) != warning && warning) {
      warning->message.append(
          " This element has no such properties: set them on an hdrbrightness before it.");
      post_warning(element, *warning);
    }
    return signal;
  }

 private:
  std::optional<Warning> last_warning_;
};

// For debug output.
inline std::string describe_signal(const Signal& signal) {
  return fmt::format("transfer {}, matrix {}, range {}, primaries {}", name_of(signal.transfer),
                     name_of(signal.matrix), name_of(signal.range), name_of(signal.primaries));
}

}  // namespace hdrb
