#pragma once

// The one place that hands out work. Callers cut their work into tasks whose results do not depend
// on which worker runs them, and that is what keeps labels independent of the thread count.

#include <algorithm>
#include <cstddef>
#include <utility>

#include "dhnet/detail/fail.hpp"
#include "dhnet/detail/machine/crew.hpp"
#include "dhnet/detail/machine/processors.hpp"

namespace dhnet::detail {

/// Per-worker state is aligned to this, so that two workers never write to one cache line.
inline constexpr std::size_t worker_alignment = 128;

/// The workers to use when the user asks for `threads`, where 0 means all.
inline std::size_t worker_count(int threads) {
  if (threads < 0) fail("threads must be at least 0, got ", threads);
#ifdef DHNET_NO_THREADS
  return 1;
#else
  return threads == 1 || Crew::at_work() ? 1 : offered_threads(threads);
#endif
}

/// The crew that this thread leads. The outermost scope has it, and those within share it.
class CrewScope {
 public:
  /// Until it ends, crew_size() is as the user's `threads` say.
  explicit CrewScope(int threads) : size_before_(std::exchange(size(), worker_count(threads))) {
    if (current() == nullptr) current() = &own_;
  }
  CrewScope(const CrewScope&) = delete;
  CrewScope& operator=(const CrewScope&) = delete;
  ~CrewScope() {
    size() = size_before_;
    if (current() == &own_) current() = nullptr;
  }

  static Crew*& current() {
    thread_local Crew* crew = nullptr;
    return crew;
  }

  static std::size_t& size() {
    thread_local std::size_t workers = 1;
    return workers;
  }

 private:
  Crew own_;
  std::size_t size_before_;
};

/// The workers that a step may use: one outside a CrewScope, and one within a shared task.
inline std::size_t crew_size() { return Crew::at_work() ? 1 : CrewScope::size(); }

inline void share_out(std::size_t workers, std::size_t count, TaskRef task) {
  const CrewScope scope(1);
  CrewScope::current()->share(workers, count, task);
}

/// Calls task(index, worker) for each index below `count`, and rethrows a task's exception.
/// Starting threads takes time, so work that calls it often should hold a CrewScope throughout.
template <class Task>
void parallel_for(std::size_t workers, std::size_t count, const Task& task) {
  if (workers > 1 && count > 1 && !Crew::at_work())
    return share_out(workers, count, TaskRef(&task));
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
