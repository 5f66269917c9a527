// A checklist in words. Only a specification is ever said to be met.
#pragma once

#include <string>

#include "spec/checklist.h"

namespace hdrb {

// "Meets this specification: NAME", or why it does not.
std::string verdict_text(const Checklist& checklist);
// As "fails bits, black; unchecked: tags". Empty if it is met.
std::string unmet_text(const Checklist& checklist);
// For the terminal: the verdict, and a row for each check.
std::string checklist_text(const Checklist& checklist);

}  // namespace hdrb
