#pragma once

#include "report/report.h"

namespace hdrb {

// A screenful for people: the course of the programme, its figures and its largest jumps.
std::string summary_text(const Findings& findings);

}  // namespace hdrb
