#pragma once

#include <string>

#include "base/secrets.h"

namespace hdrb {

inline std::string without_password(const std::string& uri) { return without_secrets(uri); }

}  // namespace hdrb
