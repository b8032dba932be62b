#pragma once

// Finds a wanted number of real groups, at the lowest γ that gives so many.

#include <optional>
#include <utility>

#include "dhnet/optimize/search/count/signed_count.hpp"
#include "dhnet/optimize/search/loop.hpp"

namespace dhnet::detail {

/// Returns the wanted number of real groups, or the nearest that can be had, and leaves their
/// resolution in `problem`. The quality in the answer is that before any communities were joined.
inline Found find_count(Search& search, SharedProblem& problem, const Assignment& start,
                        const CommunityCounter& counter, const CountProbe& probe) {
  if (problem->network.is_signed())
    return SignedCount(search, *problem, start, counter, probe).run();
  const std::size_t wanted = counter.wanted();
  Objective objective = problem->objective;
  Objective best_objective = objective;
  std::optional<Found> best;
  std::size_t best_count = 0;
  Labels finer;
  for (Bisection resolution(objective.resolution);;) {
    Found found = probe.find(*problem, finer);
    const CommunityCounter::Census census = counter.count(found.best.labels);
    const bool high = census.real >= wanted || counter.shattered(census);
    if (high) finer = found.best.labels;
    // Each probe that has enough groups lies below all such probes before it.
    if (!best || (!search.halted() && (census.real >= wanted || census.real > best_count))) {
      best = std::move(found);
      best_count = census.real;
      best_objective = objective;
    }
    if (search.halted() || (high && counter.coarsest(census)) || !resolution.next(high)) break;
    objective.resolution = resolution.value();
    problem = problem->under(objective);
  }
  if (best_objective != objective) problem = problem->under(best_objective);
  best->best.labels = join_to_count(search, *problem, start, counter, best->best.labels);
  return std::move(*best);
}

/// The same with the user's search.
inline Found find_count(Search& search, SharedProblem& problem, const Assignment& start,
                        const CommunityCounter& counter) {
  Labels first;
  const auto find = [&](const Problem& probed, const Labels& finer) {
    if (search.algorithm() != Algorithm::automatic || finer.empty()) {
      Found found = find_best(search, probed, start, false);
      if (first.empty()) first = found.best.labels;
      return found;
    }
    // Joining is easy, where a search from scratch may miss the last group that is just worth it.
    // But faint groups that the first probe found are lost at a higher resolution.
    Loop loop(search, probed, start);
    Found found = loop.resume(finer);
    return probed.modularity(first) > found.best.quality ? loop.resume(first) : found;
  };
  return find_count(search, problem, start, counter, {find});
}

}  // namespace dhnet::detail
