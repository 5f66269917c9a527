#include "hdrbrightness/element_log.h"

#include <fmt/core.h>

#include "common/faults.h"
#include "common/measuring_properties.h"

namespace hdrb {

LogHeader ElementLog::header() const {
  return {.source = upstream_.uri(), .settings = measuring_settings(GST_ELEMENT(element_))};
}

bool ElementLog::wait_for_disk(LogWriter::Until condition, LogOverflow overflow) {
  LogWriter& writer = recorder_.writer();
  if (!writer.holds(condition)) {
    const bool may_wait = overflow == LogOverflow::wait ||
                          (overflow == LogOverflow::automatic && upstream_.ask_if_live() != true);
    // At the end there is no picture left to hold up, so a working disk is worth waiting for.
    const auto worth_waiting = [&] {
      return may_wait || (condition == LogWriter::Until::empty && !writer.stalled());
    };
    const auto flushing = [&] {
      // On the way to READY the source pad is shut first.
      return GST_PAD_IS_FLUSHING(element_->sinkpad) || GST_PAD_IS_FLUSHING(element_->srcpad);
    };
    while (worth_waiting() && !flushing() && !writer.wait(condition)) {
      if (!post_incidents(overflow)) return false;
    }
  }
  return post_incidents(overflow);
}

bool ElementLog::post_incidents(LogOverflow overflow) {
  GstElement* element = GST_ELEMENT(element_);
  for (const LogIncident& incident : recorder_.writer().take_incidents()) {
    const std::string fault =
        fmt::format("The log '{}' cannot be written: {}.", path_, incident.cause);
    // An offline job fails, since it can be run again. Live video must keep flowing.
    if (incident.kind == LogIncident::Kind::write_failed && overflow != LogOverflow::drop &&
        upstream_.ask_if_live() != true) {
      post_error(element, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_WRITE, fault);
      return false;
    }
    const std::string text =
        incident.kind == LogIncident::Kind::recovered
            ? fmt::format("The log '{}' is being written again.", path_)
            : fmt::format("{} Measuring goes on; if lines are lost, the log shows it.", fault);
    post_warning(element, {text, {"location"}}, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_WRITE);
  }
  return true;
}

}  // namespace hdrb
