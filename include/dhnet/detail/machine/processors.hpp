#pragma once

// How many threads the host offers. Clusters say so through the variables of OpenMP.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <thread>

#include "dhnet/detail/machine/limits.hpp"

#ifdef __linux__
#include <sched.h>
#endif

namespace dhnet::detail {

/// Those that this thread may run on, as taskset or a job scheduler has it.
inline double processor_count() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof(allowed), &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(std::thread::hardware_concurrency(), 1U);
}

/// The count that a setting such as "4" or "4,2" begins with. Null or anything else sets no limit.
inline double thread_setting(const char* text) {
  const int count = parse<int>(trim(split(text == nullptr ? "" : text, ",")[0])).value_or(0);
  return count > 0 ? count : no_limit;
}

/// The threads to use when the user asks for `threads`, where 0 means all.
inline std::size_t offered_threads(int threads) {
  static const double setting = thread_setting(std::getenv("OMP_NUM_THREADS"));
  static const double limit = thread_setting(std::getenv("OMP_THREAD_LIMIT"));
  static const double quota = std::max(std::ceil(ControlGroups().processors()), 1.0);
  const double processors = processor_count();
  // Workers inherit the caller's processors, which under OMP_PROC_BIND may be only one.
  const double wanted = threads > 0 ? threads : std::min({setting, processors, quota});
  // Far more threads than processors only cost memory.
  return static_cast<std::size_t>(std::min({wanted, limit, std::max(16.0, 4 * processors)}));
}

}  // namespace dhnet::detail
