// Ctrl-C and SIGTERM, which ask the command to finish its outputs and stop.
#pragma once

namespace hdrb {

// After this, the first SIGINT or SIGTERM only sets the flag below, and a second one kills. A write
// to a closed pipe, or past the limit on a file's size, fails with an error instead of a signal.
void catch_signals();
bool is_interrupted();
// As a shell reports a process that the signal killed: 130 for SIGINT, and 143 for SIGTERM.
int interrupted_exit_status();

}  // namespace hdrb
