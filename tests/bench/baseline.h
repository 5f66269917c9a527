// Times the meter of release 0.2.0. Two builds of an element cannot register
// their types in one process, so a second copy of this program loads it and times it on request.
#pragma once

#include <cstdio>
#include <memory>
#include <string>

#include "bench/trials.h"

namespace hdrb::bench {

// The argument that makes this program the second copy.
constexpr const char* kServeBaseline = "--serve-baseline";

// Answers requests on standard input, on UHD `frames`, until it closes.
void serve_baseline(const Frames& frames);

class Baseline {
 public:
  // Takes the plugin from the folder that HDRBRIGHTNESS_BASELINE names, or else builds it. Throws
  // Skipped if there is no history to build it from.
  Baseline();

  // It must not outlive this object.
  Trial trial(const std::string& pipeline, const std::string& colorimetry,
              const std::string& instruction_set);

 private:
  struct FileCloser {
    void operator()(FILE* file) const { std::fclose(file); }
  };

  std::unique_ptr<FILE, FileCloser> requests_;
  std::unique_ptr<FILE, FileCloser> replies_;
};

}  // namespace hdrb::bench
