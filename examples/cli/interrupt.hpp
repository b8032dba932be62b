#pragma once

// Ctrl-C ends the program at once, except that during a search the first one only cancels it.

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace cli {

inline constexpr int exit_bad_input = 2;
inline constexpr int exit_interrupted = 130;

inline std::atomic<bool> interrupted = false;
inline std::atomic<bool> can_cancel = false;

inline void handle_signals() {
  static_cast<void>(std::signal(SIGINT, [](int) {
    if (!can_cancel || interrupted.exchange(true)) _exit(exit_interrupted);
  }));
  // A file size limit then gives a write error instead of a kill.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

}  // namespace cli
