// The parts of the page that list things. Each is a <section>, or nothing if it does not apply.
#pragma once

#include <string>

#include "report/findings.h"
#include "report/outputs/page/picture_set.h"

namespace hdrb::page {

std::string checks_section(const Findings& findings, const PictureSet& pictures);
std::string junctions_section(const Findings& findings, const PictureSet& pictures);
std::string items_section(const Findings& findings);
std::string findings_section(const Findings& findings, const PictureSet& pictures);
std::string shots_section(const Findings& findings, const PictureSet& pictures);

}  // namespace hdrb::page
