#include "bench/baseline.h"

#include <fmt/format.h>
#include <sys/wait.h>

#include <array>
#include <iostream>
#include <map>
#include <stdexcept>

#include "bench/figures.h"

namespace hdrb::bench {
namespace {

std::string baseline_folder() {
  if (const char* folder = g_getenv("HDRBRIGHTNESS_BASELINE")) return folder;
  constexpr int kNoHistory = 77;
  std::array<const char*, 3> command{BASELINE_SCRIPT, BASELINE_FOLDER};
  int status = -1;
  g_spawn_sync(nullptr, const_cast<char**>(command.data()), nullptr, G_SPAWN_DEFAULT, nullptr,
               nullptr, nullptr, nullptr, &status, nullptr);
  if (WIFEXITED(status) && WEXITSTATUS(status) == kNoHistory)
    throw Skipped("there is no git history to build release 0.2.0 from");
  if (status != 0) throw std::runtime_error("building release 0.2.0 failed");
  return BASELINE_FOLDER "/build/gst";
}

}  // namespace

// A request is three lines: a pipeline, a colorimetry and an instruction set.
void serve_baseline(const Frames& frames) {
  if (!has_element("hdrbrightness")) throw std::runtime_error("the baseline's folder has no meter");
  std::map<std::array<std::string, 3>, Trial> trials;
  for (std::string pipeline, colorimetry, set; std::getline(std::cin, pipeline) &&
                                               std::getline(std::cin, colorimetry) &&
                                               std::getline(std::cin, set);) {
    Trial& trial = trials[{pipeline, colorimetry, set}];
    if (!trial) trial = element_trial(pipeline, frames, colorimetry, set);
    fmt::print("{}\n", trial());
    std::fflush(stdout);
  }
}

Baseline::Baseline() {
  const std::string plugins = fmt::format("GST_PLUGIN_PATH_1_0={}", baseline_folder());
  const std::string program = take_string(g_file_read_link("/proc/self/exe", nullptr));
  // It must see no other plugin, and leave this build's registry alone.
  std::array<const char*, 7> command{"env",
                                     plugins.c_str(),
                                     "GST_PLUGIN_SYSTEM_PATH_1_0=",
                                     "GST_REGISTRY_1_0=" BASELINE_FOLDER ".registry",
                                     program.c_str(),
                                     kServeBaseline};
  int input = -1;
  int output = -1;
  if (!g_spawn_async_with_pipes(nullptr, const_cast<char**>(command.data()), nullptr,
                                G_SPAWN_SEARCH_PATH, nullptr, nullptr, nullptr, &input, &output,
                                nullptr, nullptr)) {
    throw std::runtime_error("cannot start the baseline");
  }
  requests_.reset(fdopen(input, "w"));
  replies_.reset(fdopen(output, "r"));
}

Trial Baseline::trial(const std::string& pipeline, const std::string& colorimetry,
                      const std::string& instruction_set) {
  return [=, this] {
    fmt::print(requests_.get(), "{}\n{}\n{}\n", pipeline, colorimetry, instruction_set);
    std::fflush(requests_.get());
    std::array<char, 64> reply{};
    if (std::fgets(reply.data(), reply.size(), replies_.get()) == nullptr)
      throw std::runtime_error("the baseline failed");
    return g_ascii_strtod(reply.data(), nullptr);
  };
}

}  // namespace hdrb::bench
