#include "tool/own_plugins.h"

#include <glib.h>

#include <filesystem>
#include <string>

#include "tool/install_folders.h"

namespace hdrb {

void find_own_plugins() {
  namespace fs = std::filesystem;
  constexpr const char* kMeterFile = "libgsthdrbrightness.so";
  std::error_code ignored;
  const fs::path here = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  const fs::path installed =
      (here / fs::path(PLUGIN_DIR).lexically_relative(BIN_DIR)).lexically_normal();
  const bool in_build = fs::exists(here.parent_path() / "hdrbrightness" / kMeterFile, ignored);
  if (!in_build && !fs::exists(installed / kMeterFile, ignored)) return;

  const char* variable =
      g_getenv("GST_PLUGIN_PATH_1_0") != nullptr ? "GST_PLUGIN_PATH_1_0" : "GST_PLUGIN_PATH";
  std::string path = in_build ? here.parent_path() : installed;
  if (const char* users = g_getenv(variable)) path.insert(0, std::string(users) + ":");
  g_setenv(variable, path.c_str(), TRUE);
}

}  // namespace hdrb
