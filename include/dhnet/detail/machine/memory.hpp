#pragma once

#include <string_view>

#include "dhnet/detail/fail.hpp"
#include "dhnet/detail/machine/limits.hpp"

#if __has_include(<sys/resource.h>) && __has_include(<unistd.h>)
#include <sys/resource.h>
#include <unistd.h>
#endif

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace dhnet::detail {

/// glibc keeps freed memory for itself, where the mappings of large arrays cannot use it.
inline void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

/// The least of the machine's memory, the container's limit and those of `ulimit -v` and `-d`.
inline double usable_memory() {
  static const double container = ControlGroups().memory_bytes();
#if defined(_SC_PHYS_PAGES) && defined(RLIMIT_AS)
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
#else
  const double bytes = 16e9;  // A common size, where the system cannot be asked.
#endif
  return std::min(bytes, container);
}

/// Refuses at once what would take more than `share` of the memory, since running out may kill
/// the process rather than throw.
inline void require_memory(double bytes, double share, std::string_view what,
                           std::string_view advice = {}) {
  const double allowed = usable_memory() * share;
  if (bytes <= allowed) return;
  fail(what, " needs ", fixed(bytes / 1e9, 1), " GB, and this machine allows it ",
       fixed(allowed / 1e9, 1), " GB", advice);
}

}  // namespace dhnet::detail
