#pragma once

namespace hdrb {

// Before gst_init(): puts the plugins that were built or installed with this program on the search
// path, which would not otherwise hold a build folder or a prefix such as /usr/local.
void find_own_plugins();

}  // namespace hdrb
