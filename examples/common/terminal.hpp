#pragma once

// What the bundled programs show on a terminal.

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <string>
#include <string_view>
#include <utility>

#include "common/text.hpp"

namespace common {

/// A bar on standard error, if that is a terminal. It is wiped at the end.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { wipe(); }

  void wipe() {
    if (std::exchange(drawn_at_, -1) >= 0) std::cerr << "\r\033[K";
  }

  void show(std::string_view stage, int completed, int total) {
    const double now = std::chrono::duration<double>(Clock::now() - start_).count();
    if (!terminal_ || (drawn_at_ >= 0 && now - drawn_at_ < 0.05)) return;
    drawn_at_ = now;
    const auto filled = static_cast<std::size_t>(30.0 * completed / std::max(total, 1));
    std::cerr << concat("\r\033[K", stage, " [", std::string(filled, '#'),
                        std::string(30 - filled, '.'), "] ",
                        total > 0 ? concat(completed, '/', total) : "", "  ", fixed(now, 0), " s");
  }

 private:
  using Clock = std::chrono::steady_clock;

  bool terminal_ = isatty(STDERR_FILENO) != 0;
  Clock::time_point start_ = Clock::now();
  double drawn_at_ = -1;
};

}  // namespace common
