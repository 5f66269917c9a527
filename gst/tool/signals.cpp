#include "tool/signals.h"

#include <atomic>
#include <csignal>

namespace hdrb {
namespace {

std::atomic<int> signal_number = 0;

}  // namespace

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int number) { signal_number = number; };
  action.sa_flags = SA_RESTART | SA_RESETHAND;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  action.sa_handler = SIG_IGN;
  action.sa_flags = 0;
  sigaction(SIGPIPE, &action, nullptr);
  sigaction(SIGXFSZ, &action, nullptr);
}

bool is_interrupted() { return signal_number != 0; }

int interrupted_exit_status() { return 128 + signal_number; }

}  // namespace hdrb
