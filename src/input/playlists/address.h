// The addresses in a playlist. Each is a URL or an absolute path.
#pragma once

#include <string>
#include <string_view>

namespace hdrb {

// In lower case; empty for a path or a relative reference.
std::string address_scheme(std::string_view address);

// By RFC 3986, 5.2, if `base` is a URL. If it is a path, so is a relative result. Throws
// PlaylistError if the result is too long.
std::string resolve_address(std::string_view base, std::string_view reference);

// The path that a path or a `file:` URL means if it is read as a URL: decoded, and without a query.
std::string decoded_path(std::string_view address);

// For a message: without user information or query.
std::string address_name(std::string_view address);

}  // namespace hdrb
