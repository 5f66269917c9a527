#include "tool/console.h"

#include <fmt/format.h>

#include <cstdio>

#include "base/secrets.h"
#include "report/outputs/output_file.h"
#include "report/phrases.h"

namespace hdrb {

void say(const std::string& text) {
  print_to_standard_error(fmt::format("hdrbrightness: {}\n", printable(scrub_urls(text))));
}

void print(const std::string& text) {
  OutputFile standard_output("-");
  standard_output.write(text);
  standard_output.commit();
}

void print_to_standard_error(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace hdrb
