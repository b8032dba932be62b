#pragma once

// The steps of a whole search, in order.

#include <algorithm>
#include <utility>

#include "dhnet/detail/entry.hpp"
#include "dhnet/optimize/search/count/find_count.hpp"
#include "dhnet/optimize/search/evidence/learn_weights.hpp"
#include "dhnet/optimize/search/evidence/significance.hpp"
#include "dhnet/optimize/search/evidence/stability.hpp"
#include "dhnet/optimize/search/mend.hpp"
#include "dhnet/optimize/search/numbering.hpp"

namespace dhnet::detail {

inline void note_count(const CommunityCounter& counter, const Partition& partition,
                       Result& result) {
  const CommunityCounter::Census census = counter.count(partition.labels);
  result.uncounted = partition.size() - census.real;
  const std::size_t wanted = counter.wanted();
  if (census.real == wanted) return;
  result.warnings.push_back(concat(
      "found ", count_of(census.real, "real group"), " instead of ", wanted, ": ",
      census.real < wanted ? concat("no resolution gave more communities of at least ",
                                    count_of(counter.least(), "node"))
                           : "they have no links between them, or fixed nodes keep them apart"));
}

inline void note_crumbs(const Problem& problem, const Partition& partition, const Options& options,
                        Result& result) {
  if (options.min_size == 1) return;
  const std::size_t small = count_small(partition.labels, problem.owners, options.min_size);
  if (small == 0) return;
  result.warnings.push_back(concat(small, " of the communities stay below --min-size ",
                                   options.min_size,
                                   ", since they have no link to any that they could join"));
}

/// The steps that decide the labels. `open_ended` lets an ensemble use up the time limit, and
/// `alpha` is as in detect_in_team().
inline Result find_answer(Search& search, SharedProblem& problem, bool open_ended,
                          std::optional<double> alpha = std::nullopt) {
  const Options& options = search.options();
  const Network network = problem->network;
  Result result;
  result.algorithm = search.algorithm();
  result.instructions = search.instructions();
  const Assignment start = starting_point(network, options.initial, options.fixed);
  if (options.learn_weights) {
    const Objective learned = WeightLearner(search, *problem).run();
    if (learned != problem->objective) problem = problem->rebuild(network, learned);
  }
  if (alpha) {
    const auto tested =
        measure_significance(search, *problem, outline_finder(*problem, problem->objective), {});
    if (!tested || tested->p >= *alpha) return result;
    search.second_opinion = false;
  }
  std::optional<CommunityCounter> counter;
  if (options.communities) counter.emplace(network, problem->objective, options);
  Found found = counter ? find_count(search, problem, start, *counter)
                        : find_best(search, *problem, start, open_ended);
  if (!counter) mend(search, *problem, start, found);
  Labels& labels = found.best.labels;
  // A restart that was cut short may not have connected its communities yet.
  if (search.halted()) labels = connected_pieces(network, labels, options.fixed);
  join_to_min_size(search, *problem, start, labels);

  const Partition partition(labels);
  result.labels =
      number_communities(partition, partition.by_size(), options.initial, options.fixed);
  result.communities = partition.size();
  result.objective = problem->objective;
  const bool as_found = !search.halted() && !counter && options.min_size == 1;
  result.modularity = problem->factored && as_found
                          ? found.best.quality
                          : modularity(network, result.labels, problem->objective);
  // Scores from a matrix may differ from this one in the last digits.
  for (const double quality : found.restarts) {
    result.restart_modularity.push_back(
        as_found && quality == found.best.quality ? result.modularity : quality);
  }
  note_halt(search, found, result);
  if (counter) note_count(*counter, partition, result);
  note_crumbs(*problem, partition, options, result);
  return result;
}

/// The labels of the user's whole search with a turn's seed, on the turn's threads.
inline Labels repeat_search(SharedProblem problem, Options options, const Search::Turn& turn,
                            bool second_opinion) {
  options.seed = turn.seed;
  options.threads = static_cast<int>(turn.space.workers);
  options.progress = nullptr;
  Search search(options, {});
  search.second_opinion = second_opinion;
  return find_answer(search, problem, false).labels;
}

inline Result run_steps(SharedProblem problem, const Options& options, Team team,
                        std::optional<double> alpha = std::nullopt) {
  const Stopwatch stopwatch;
  // The search may learn weights or find a resolution, and a repeat must do that for itself.
  const Objective given = problem->objective;
  Search search(options, std::move(team));
  Result result = find_answer(search, problem, options.time_limit.has_value(), alpha);
  search.lift_time_limit();
  Options repeated = options;
  // A repeat may have fewer threads, and must not be cut short where the answer was not.
  if (!result.timed_out) repeated.time_limit.reset();
  if (options.stability && !search.halted()) {
    if (problem->objective != given) problem = problem->rebuild(problem->network, given);
    const auto repeat = [&](const Search::Turn& turn) {
      return Outcome{repeat_search(problem, repeated, turn, true), 0};
    };
    result.stability = measure_stability(search, *problem, repeat, result.labels);
  }
  if (options.significance && !search.halted()) {
    // A warm start may have come from the held-out edges.
    repeated.initial.clear();
    // A search that has none does not get one just because a fold has fewer edges.
    const bool second_opinion = Rounds::affords_more(*problem);
    const auto find = [&](const Network& training, const Search::Turn& turn) {
      return repeat_search(problem->rebuild(training, given), repeated, turn, second_opinion);
    };
    result.significance = measure_significance(search, *problem, find, result.labels);
  }
  result.cancelled = search.halt() == Halt::cancelled;
  result.optimize_seconds = stopwatch.seconds();
  return result;
}

DHNET_ENTRY Result solve(SharedProblem problem, const Options& options, Team team) {
  const CrewScope crew;
  return run_steps(std::move(problem), options, std::move(team));
}

/// A dense row costs n, and a sparse one its links plus a product per candidate over the snapshots.
/// The bounds come from bench/optimize.cpp.
inline StoragePolicy choose_storage(const Network& network) {
  const double nodes = network.node_count();
  const bool full = static_cast<double>(network.edge_count()) >= 0.75 * nodes * nodes;
  return full && nodes <= 4000 ? StoragePolicy::dense : StoragePolicy::sparse;
}

DHNET_ENTRY Result detect_in_team(const Network& network, const Options& options, Team team,
                                  std::optional<double> alpha) {
  validate(options, network);
  const Stopwatch stopwatch;
  const StoragePolicy storage =
      options.storage == StoragePolicy::automatic ? choose_storage(network) : options.storage;
  const CrewScope crew;
  const SharedPages pages;
  SharedProblem problem = build_problem(network, objective_of(options), options.threads, storage);
  const double build_seconds = stopwatch.seconds();
  Result result = run_steps(std::move(problem), options, std::move(team), alpha);
  result.build_seconds = build_seconds;
  result.storage = storage;
  return result;
}

}  // namespace dhnet::detail
