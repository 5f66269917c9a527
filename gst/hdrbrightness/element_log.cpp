#include "hdrbrightness/element_log.h"

#include "common/faults.h"
#include "common/measuring_properties.h"
#include "common/source_name.h"

namespace hdrb {

void ElementLog::keep_up(LogWriter::Until condition, LogOverflow overflow) {
  if (!has_header_) {
    writer_.append(log_line::header(
        {.source = source_uri(), .settings = measuring_settings(GST_ELEMENT(element_))}));
    has_header_ = true;
  }
  // A source may learn late that it is live, or be switched, so ask whenever it would matter.
  if (!writer_.holds(condition)) {
    const bool may_wait =
        overflow == LogOverflow::wait || (overflow == LogOverflow::automatic && !source_is_live());
    // At the end there is no picture left to hold up, so a disk that is working is worth waiting
    // for.
    const auto worth_waiting = [&] {
      return may_wait || (condition == LogWriter::Until::empty && !writer_.stalled());
    };
    const auto flushing = [&] {
      // On the way to READY the source pad is shut first.
      return GST_PAD_IS_FLUSHING(element_->sinkpad) || GST_PAD_IS_FLUSHING(element_->srcpad);
    };
    while (worth_waiting() && !flushing() && !writer_.wait(condition)) post_fault();
  }
  post_fault();
}

bool ElementLog::source_is_live() const {
  const QueryPtr query(gst_query_new_latency());
  gboolean live = FALSE;
  if (gst_pad_peer_query(element_->sinkpad, query.get()))
    gst_query_parse_latency(query.get(), &live, nullptr, nullptr);
  return live != FALSE;
}

std::string ElementLog::source_uri() const {
  const QueryPtr query(gst_query_new_uri());
  gchar* text = nullptr;
  if (gst_pad_peer_query(element_->sinkpad, query.get())) gst_query_parse_uri(query.get(), &text);
  return without_password(take_string(text));
}

void ElementLog::post_fault() {
  if (const std::optional<std::string> fault = writer_.take_fault()) {
    post_warning(GST_ELEMENT(element_),
                 {"The log '" + path_ + "' cannot be written: " + *fault +
                      ". Measuring goes on; if lines are lost, the log shows it.",
                  {"location"}},
                 GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_WRITE);
  }
}

}  // namespace hdrb
