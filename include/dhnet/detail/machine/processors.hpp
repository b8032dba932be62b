#pragma once

// How many threads the host offers. Clusters and programs say so through OpenMP, so its settings
// hold here too, though dhnet does not use it.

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

#ifdef __ELF__
// These are null unless the program has an OpenMP runtime of its own.
static int host_max_threads() __attribute__((weakref("omp_get_max_threads")));
static int host_in_parallel() __attribute__((weakref("omp_in_parallel")));
#else
inline int (*host_max_threads)() = nullptr;
inline int (*host_in_parallel)() = nullptr;
#endif

/// Within an OpenMP team of the program, the other members have the other processors.
inline bool in_host_team() { return host_in_parallel != nullptr && host_in_parallel() != 0; }

/// The threads to use when the user asks for `threads`, where 0 means all.
inline std::size_t offered_threads(int threads) {
  static const double setting = thread_setting(std::getenv("OMP_NUM_THREADS"));
  static const double limit = thread_setting(std::getenv("OMP_THREAD_LIMIT"));
  static const double quota = std::max(std::ceil(ControlGroups().processors()), 1.0);
  const double processors = processor_count();
  double wanted = setting < no_limit ? setting : processors;
  if (host_max_threads != nullptr) wanted = host_max_threads();
  wanted = threads > 0 ? threads : std::min(wanted, quota);
  // Far more threads than processors only cost memory.
  return static_cast<std::size_t>(std::min({wanted, limit, std::max(16.0, 4 * processors)}));
}

}  // namespace dhnet::detail
