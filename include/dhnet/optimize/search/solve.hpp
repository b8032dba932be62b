#pragma once

// The steps of a whole search, in order.

#include <algorithm>
#include <utility>

#include "dhnet/optimize/search/count/find_count.hpp"
#include "dhnet/optimize/search/entries.hpp"
#include "dhnet/optimize/search/evidence/matrices.hpp"
#include "dhnet/optimize/search/evidence/significance.hpp"
#include "dhnet/optimize/search/evidence/stability.hpp"
#include "dhnet/optimize/search/gpu_problem.hpp"
#include "dhnet/optimize/search/numbering.hpp"
#include "dhnet/optimize/search/weights/learn_weights.hpp"
#include "dhnet/optimize/search/weights/untested.hpp"

namespace dhnet::detail {

/// `real` is the counter's figure, and the result has its number of communities.
inline void note_count(const CommunityCounter& counter, std::size_t real, Result& result) {
  result.uncounted = result.communities - real;
  const std::size_t wanted = counter.wanted();
  if (real == wanted) return;
  result.warnings.push_back(
      concat("found ", count_of(real, "real group"), " instead of ", wanted, ": ",
             real < wanted ? concat("no resolution gave more communities of at least ",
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

/// A result, beside what it was found on.
struct Answer {
  Weighing weighing;
  /// That of the core, at the answer's resolution and weights.
  SharedProblem problem{};
  Result result{};
};

/// Whether the default search is the first step after weighing, and begins with single nodes.
inline bool is_plain_search(const Options& options, const Objective& given) {
  const Algorithm algorithm = algorithm_of(options);
  return (algorithm == Algorithm::automatic || algorithm == Algorithm::ensemble) &&
         given.resolution == 1 && !options.communities && !options.learn_weights &&
         options.initial.empty() && options.fixed.empty();
}

/// The steps that decide the labels. `open_ended` lets an ensemble use up the time limit, and
/// `alpha` is as in detect_in_team().
inline Answer find_answer(Search& search, const Network& network, const Objective& given,
                          const Access& access, bool open_ended,
                          std::optional<double> alpha = std::nullopt) {
  const bool plain = !alpha && is_plain_search(search.options(), given);
  Answer answer{weigh_as_asked(search, network, given, access, plain)};
  auto& [weighing, problem, result] = answer;
  problem = weighing.take_problem(access);
  const Core& core = weighing.core;
  const Options options = core.narrowed(search.options());
  result.algorithm = search.algorithm();
  result.instructions = search.instructions();
  const Assignment start = starting_point(core.network, options.initial, options.fixed);
  if (options.learn_weights) {
    const Objective learned = WeightLearner(search, *problem).run();
    if (learned != problem->objective) problem = problem->under(learned);
  }
  if (alpha) {
    const auto tested = measure_significance(search, *problem, core.network,
                                             outline_finder(*problem, problem->objective), {});
    if (!tested || tested->p >= *alpha) return answer;
    search.second_opinion = false;
  }
  std::optional<CommunityCounter> counter;
  if (options.communities) counter.emplace(core.network, problem->objective, options);
  if (weighing.searched.found) search.skip_to(weighing.searched.next_batch);
  Found found =
      counter ? find_count(search, problem, start, *counter)
              : find_best(search, *problem, start, open_ended, std::move(weighing.searched.found));
  if (!counter) join_loners(search, *problem, start, found);
  Labels& labels = found.best.labels;
  join_to_min_size(search, *problem, start, labels);

  const Partition partition(
      core.completed(labels, network.node_count(), problem->objective, access, search));
  result.labels = number_communities(partition, partition.by_size(), search.options().initial,
                                     search.options().fixed);
  result.communities = partition.size();
  note_weighing(weighing, problem->objective, given, result);
  const bool as_found = !counter && options.min_size == 1 && result.turned_down.empty();
  result.modularity = problem->factored && as_found
                          ? found.best.quality
                          : access.modularity(network, result.labels, result.objective);
  // Scores from a matrix may differ from this one in the last digits.
  for (const double quality : found.restarts) {
    result.restart_modularity.push_back(
        as_found && quality == found.best.quality ? result.modularity : quality);
  }
  note_halt(search, found, result);
  if (counter) note_count(*counter, counter->count(labels).real, result);
  note_crumbs(*problem, partition, options, result);
  return answer;
}

/// Builds other problems as this one was built.
inline Access like(const SharedProblem& problem) {
  return {[problem](const Network& network, const Objective& objective) {
    return problem->rebuild(network, objective, 1);
  }};
}

/// The same for parts of one network, of which the problem's own needs no building.
inline Access reusing(const SharedProblem& problem) {
  return {[problem](const Network& network, const Objective& objective) {
    const bool same =
        objective == problem->objective && network.edge_count() == problem->network.edge_count();
    return same ? problem : problem->rebuild(network, objective, 1);
  }};
}

/// The user's whole search, to be run again. It weighs the relations, learns weights and finds a
/// resolution for itself.
struct Repeat {
  Options options;
  Objective given;
  Access access;
  bool second_opinion = true;

  /// With a turn's seed.
  Labels operator()(const Network& network, const Search::Turn& turn) const {
    Options own = options;
    own.seed = turn.seed;
    own.progress = nullptr;
    Search search(own, {});
    search.second_opinion = second_opinion;
    return find_answer(search, network, given, access, false).result.labels;
  }
};

/// It tests the core, so a silent column changes no p. The folds keep the answer's says: with fewer
/// edges they would doubt a column that all the edges bear out, and so test another search.
inline std::optional<Significance> test_answer(Search& search, const Answer& answer,
                                               Repeat repeat) {
  const Core& core = answer.weighing.core;
  // The user's weights have kept columns from being judged, though not from being mere values.
  const bool spared = repeat.options.equal_weights || !repeat.given.relation_weights.empty();
  repeat.given = answer.weighing.objective;
  repeat.options.equal_weights = true;
  // A warm start may have come from the held-out edges.
  repeat.options.initial.clear();
  repeat.options = core.narrowed(repeat.options);
  repeat.access = like(answer.problem);
  // A search that has none does not get one just because a fold has fewer edges.
  repeat.second_opinion = affords_opinions(*answer.problem);
  const std::vector<bool> matrices = full_matrices(core.network);
  const Network tested = core.network.with_relations(
      emptied_relations(core.network, [&](std::size_t index) { return matrices[index]; }));
  std::optional<Significance> found = measure_significance(search, *answer.problem, tested, repeat,
                                                           core.narrowed(answer.result.labels));
  if (!found) return found;
  note_silent(answer.result, *found);
  note_matrices(matrices, tested, *found);
  note_mere_values(
      core.whole, answer.result,
      spared ? weigh(search, core.whole, {}, repeat.access).doubted : answer.weighing.doubted,
      *found);
  return found;
}

DHNET_ENTRY Result run_steps(const Network& network, const Objective& given, const Access& access,
                             const Options& options, Team team, std::optional<double> alpha) {
  const Stopwatch stopwatch;
  // Room for a few arrays of labels. Ranks split a network to save memory, so they keep none.
  const SparePages spare(
      team.agree ? 0 : std::min<std::size_t>(10 * sizeof(NodeId) * network.node_count(), 16 << 20));
  Search search(options, std::move(team));
  double build_seconds = 0;
  Access timed = access;
  timed.build = [&](const Network& part, const Objective& objective) {
    const Stopwatch building;
    SharedProblem problem = access.build(part, objective);
    build_seconds += building.seconds();
    return problem;
  };
  Answer answer = find_answer(search, network, given, timed, options.time_limit.has_value(), alpha);
  Result& result = answer.result;
  search.lift_time_limit();
  Repeat repeat{options, given, {}};
  // A repeat may have fewer threads, and must not be cut short where the answer was not.
  if (!result.timed_out) repeat.options.time_limit.reset();
  if (options.stability && !search.halted()) {
    SharedProblem& problem = answer.problem;
    problem = reusing(problem).build(problem->network, answer.weighing.objective);
    repeat.access = reusing(problem);
    const auto task = [&](const Search::Turn& turn) { return Outcome{repeat(network, turn), 0}; };
    result.stability = measure_stability(search, *problem, task, result.labels);
  }
  if (options.significance && !search.halted())
    result.significance = test_answer(search, answer, repeat);
  result.cancelled = search.halt() == Halt::cancelled;
  result.build_seconds = build_seconds;
  result.optimize_seconds = stopwatch.seconds() - build_seconds;
  return std::move(result);
}

DHNET_ENTRY Result solve(const SharedProblem& problem, const Options& options, Team team) {
  return run_steps(problem->network, problem->objective, reusing(problem), options, std::move(team),
                   std::nullopt);
}

/// A dense row costs n, and a sparse one its links plus a product per candidate over the snapshots.
/// The bounds come from bench/optimize.cpp.
inline StoragePolicy choose_storage(const Network& network) {
  const double nodes = network.node_count();
  const bool full = static_cast<double>(network.edge_count()) >= 0.75 * nodes * nodes;
  return full && nodes <= 4000 ? StoragePolicy::dense : StoragePolicy::sparse;
}

/// As detect_in_team(), under an objective that may have been weighed already.
inline Result detect_under(const Network& network, const Objective& given, const Options& options,
                           Team team, std::optional<double> alpha = std::nullopt) {
  const std::shared_ptr<const Gpu> gpu =
      options.device == Device::gpu ? gpu_for(network, options) : nullptr;
  const StoragePolicy storage = options.storage != StoragePolicy::automatic ? options.storage
                                : gpu                                       ? StoragePolicy::sparse
                                      : choose_storage(network);
  const Access access{[&](const Network& part, const Objective& objective) -> SharedProblem {
    if (gpu) return std::make_shared<GpuProblem>(part, objective, gpu);
    return storage == StoragePolicy::dense ? DenseProblem::of(part, objective)
                                           : Problem::sparse(part, objective);
  }};
  Result result = run_steps(network, given, access, options, std::move(team), alpha);
  result.storage = storage;
  result.device = options.device;
  return result;
}

DHNET_ENTRY Result detect_in_team(const Network& network, const Options& options, Team team,
                                  std::optional<double> alpha) {
  validate(options, network);
  return detect_under(network, objective_of(options), options, std::move(team), alpha);
}

}  // namespace dhnet::detail
