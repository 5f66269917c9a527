// What the charts draw, as JSON in <script> elements. script/data.js reads it.
#pragma once

#include <string>

#include "report/findings.h"

namespace hdrb::page {

std::string chart_data(const Findings& findings);

}  // namespace hdrb::page
