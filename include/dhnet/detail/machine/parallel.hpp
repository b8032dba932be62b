#pragma once

// The one place that starts threads. Callers cut their work into tasks whose results do not depend
// on which worker runs them, and that is what keeps labels independent of the thread count.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <utility>

#include "dhnet/detail/fail.hpp"

#ifdef _OPENMP
#include <omp.h>

#include "dhnet/detail/machine/crew.hpp"
#include "dhnet/detail/machine/limits.hpp"
#endif

namespace dhnet::detail {

/// Per-worker state is aligned to this, so that two workers never write to one cache line.
inline constexpr std::size_t worker_alignment = 128;

#ifdef _OPENMP
/// The crew that this thread leads, while that has no job.
inline Crew*& idle_crew() {
  thread_local Crew* crew = nullptr;
  return crew;
}

/// Sets idle_crew() for a scope.
struct CrewScope {
  Crew* outer;

  explicit CrewScope(Crew* crew) : outer(std::exchange(idle_crew(), crew)) {}
  CrewScope(const CrewScope&) = delete;
  CrewScope& operator=(const CrewScope&) = delete;
  ~CrewScope() { idle_crew() = outer; }
};

inline void lead_crew(std::size_t workers, TaskRef body) {
  Crew crew;
  std::exception_ptr error;
  const auto team = static_cast<int>(workers);
#pragma omp parallel num_threads(team)
  if (const auto worker = static_cast<std::size_t>(omp_get_thread_num()); worker > 0) {
    crew.help(worker);
  } else {
    try {
      const CrewScope scope(&crew);
      body(0, 0);
    } catch (...) {
      error = std::current_exception();
    }
    crew.dismiss();
  }
  if (error) std::rethrow_exception(error);
}

inline void share_out(std::size_t workers, std::size_t count, TaskRef task) {
  const auto share = [&](std::size_t, std::size_t) {
    const CrewScope busy(nullptr);
    busy.outer->share(workers, count, task);
  };
  if (idle_crew() != nullptr) return share(0, 0);
  lead_crew(workers, TaskRef(&share));
}
#endif

/// The workers to use when the user asks for `threads`, where 0 means all.
inline std::size_t worker_count(int threads) {
  if (threads < 0) fail("threads must be at least 0, got ", threads);
#ifdef _OPENMP
  // Within a job, or within a team of the user, OpenMP would give no further threads.
  if (idle_crew() == nullptr && omp_get_active_level() >= omp_get_max_active_levels()) return 1;
  // Far more threads than cores only cost memory, and past some count the runtime aborts.
  const int most = std::max(16, 4 * omp_get_num_procs());
  static const double quota = std::max(std::ceil(ControlGroups().processors()), 1.0);
  const auto offered = static_cast<int>(std::min<double>(omp_get_max_threads(), quota));
  return static_cast<std::size_t>(std::min(threads == 0 ? offered : threads, most));
#else
  return 1;
#endif
}

/// Runs body() on this thread, with helpers that stand by for each parallel_for() within it.
/// OpenMP spins when a team ends, so long work should use one team throughout.
template <class Body>
void with_helpers([[maybe_unused]] std::size_t workers, const Body& body) {
#ifdef _OPENMP
  const auto task = [&](std::size_t, std::size_t) { body(); };
  if (workers > 1 && idle_crew() == nullptr) return lead_crew(workers, TaskRef(&task));
#endif
  body();
}

/// Calls task(index, worker) for each index below `count`, and rethrows a task's exception.
template <class Task>
void parallel_for([[maybe_unused]] std::size_t workers, std::size_t count, const Task& task) {
#ifdef _OPENMP
  if (workers > 1 && count > 1) return share_out(workers, count, TaskRef(&task));
#endif
  for (std::size_t index = 0; index < count; ++index) task(index, std::size_t{0});
}

/// Calls task(begin, end, worker) over [0, count) in pieces of `grain`.
template <class Task>
void parallel_ranges(std::size_t workers, std::size_t count, std::size_t grain, const Task& task) {
  parallel_for(workers, (count + grain - 1) / grain, [&](std::size_t piece, std::size_t worker) {
    task(piece * grain, std::min(count, (piece + 1) * grain), worker);
  });
}

}  // namespace dhnet::detail
