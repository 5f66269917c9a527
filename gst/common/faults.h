// Errors and warnings on the bus, and the guard that keeps exceptions out of C.
#pragma once

#include <gst/gst.h>

#include <stdexcept>

#include "base/warning.h"

namespace hdrb {

// The details field "properties" lists the properties that correct it, separated by commas.
void post_warning(GstElement* element, const Warning& warning, GQuark domain = GST_STREAM_ERROR,
                  int code = GST_STREAM_ERROR_FORMAT);
Warning warning_from_message(GstMessage* message);

void post_error(GstElement* element, GQuark domain, int code, const std::string& text);

// Runs `action`. An exception becomes an element error, and the result is then false.
// std::invalid_argument stands for input or settings that cannot be used.
template <class Action>
bool guarded(gpointer element, Action action) noexcept {
  try {
    action();
    return true;
  } catch (const std::invalid_argument& error) {
    post_error(GST_ELEMENT(element), GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT, error.what());
  } catch (const std::exception& error) {
    post_error(GST_ELEMENT(element), GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_FAILED, error.what());
  }
  return false;
}

}  // namespace hdrb
