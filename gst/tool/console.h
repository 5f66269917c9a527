// Messages and results on the terminal.
#pragma once

#include <string>

namespace hdrb {

// Prints one line on standard error, after the program's name and without any URL's secrets.
void say(const std::string& text);
// Prints on standard output. Throws std::runtime_error.
void print(const std::string& text);
void print_to_standard_error(const std::string& text);

}  // namespace hdrb
