// fuzz-replay TARGET FILE...: gives each file to a target, whole and then cut short and altered in
// a fixed way. Prints the names of those that were read as something when whole.

#include <fstream>
#include <iostream>
#include <iterator>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "fuzz/targets.h"

// NOLINTNEXTLINE(bugprone-exception-escape): an exception that escapes is what this is to show
int main(int argc, char** argv) {
  using namespace hdrb::fuzz;
  constexpr size_t kVariants = 100;
  const std::map<std::string, bool (*)(std::string_view)> targets{{"containers", fuzz_containers},
                                                                  {"nal_units", fuzz_nal_units},
                                                                  {"transport", fuzz_transport},
                                                                  {"hls", fuzz_hls},
                                                                  {"mpd", fuzz_mpd},
                                                                  {"lists", fuzz_lists},
                                                                  {"limits", fuzz_limits},
                                                                  {"times", fuzz_times},
                                                                  {"log", fuzz_log}};
  if (argc < 2) return 2;
  const auto target = targets.at(argv[1]);
  for (const char* path : std::span(argv, argc).subspan(2)) {
    std::ifstream file(path, std::ios::binary);
    const std::vector<char> whole(std::istreambuf_iterator<char>(file), {});
    if (target({whole.data(), whole.size()})) std::cout << path << '\n';
    for (size_t at = 0; at < whole.size(); at += whole.size() / kVariants + 1) {
      const std::vector<char> cut(whole.data(), whole.data() + at);
      target({cut.data(), cut.size()});
      std::vector<char> altered = whole;
      altered[at] = static_cast<char>(~altered[at]);
      target({altered.data(), altered.size()});
    }
  }
}
