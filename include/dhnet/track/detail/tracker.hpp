#pragma once

// The steps of tracking, in order.

#include <algorithm>
#include <utility>

#include "dhnet/optimize/search/entries.hpp"
#include "dhnet/optimize/search/solve.hpp"
#include "dhnet/track/detail/comebacks.hpp"
#include "dhnet/track/detail/coupling.hpp"
#include "dhnet/track/score.hpp"
#include "dhnet/track/track.hpp"

namespace dhnet::detail {

/// For each unit, or empty without a warm start.
inline Labels initial_units(const Network& network, const States& states, const History& initial) {
  if (initial.empty()) return {};
  Labels labels = states.spread(homes(network, initial));
  auto next = initial.begin();
  for (NodeId unit = 0; unit < labels.size(); ++unit) {
    if (!states.is_state(unit)) continue;
    const std::pair now(states.owners[unit], std::optional(states.snapshot(unit)));
    while (next != initial.end() && std::pair(next->node, next->snapshot) <= now) ++next;
    if (next != initial.begin() && next[-1].node == now.first) labels[unit] = next[-1].community;
  }
  return labels;
}

/// The communities by how many nodes have their homes there, and then those that are nobody's.
inline std::vector<Community> by_homes(const Network& network, const States& states,
                                       const Partition& partition) {
  const Partition home(homes(network, states.history(partition.labels)));
  std::vector<Community> order;
  for (const Community community : home.by_size()) order.push_back(home.numbers[community]);
  for (const Community community : partition.by_size()) order.push_back(community);
  return order;
}

/// It searches the core of the network, as detect() does.
class Tracker {
 public:
  /// `options.initial` has the homes of `initial`.
  Tracker(const Network& whole, const Options& options, const History& initial)
      : search_(options, {}),
        given_(objective_of(options)),
        weighing_(weigh_alone(whole)),
        options_(core_.narrowed(options)),
        // The coupling is chosen at the resolution that gives so many communities without changes.
        constant_(options.communities ? std::optional(search_constant()) : std::nullopt),
        objective_(constant_ ? constant_->objective : weighing_.objective),
        layered_(network_, objective_),
        initial_(initial) {}

  Tracking run(std::optional<double> coupling) {
    const double prohibitive = layered_.prohibitive_coupling();
    Tracking tracking;
    tracking.algorithm = search_.algorithm();
    tracking.instructions = search_.instructions();
    // A silent column may have had the only times.
    const bool timed = network_.snapshots().size() > 1;
    const bool chosen = !coupling;
    if (chosen && timed && !constant_) fallback_ = search_constant(true);
    if (chosen && timed) coupling = CouplingChooser(search_, layered_).run(prohibitive);
    if (chosen && search_.halt() == Halt::timed_out)
      tracking.warnings.emplace_back(
          "the time limit ended the choice of the coupling; raise --time-limit, or give "
          "--coupling");
    tracking.coupling = coupling && std::isfinite(*coupling) ? *coupling : prohibitive;
    const bool changing = timed && tracking.coupling < prohibitive;
    if (!changing && (search_.halted() || search_.algorithm() == Algorithm::automatic) && fallback_)
      constant_ = std::move(fallback_);
    if (!changing && !constant_) constant_ = search_constant();
    Result result = changing ? search_changing(tracking.coupling) : std::move(*constant_);
    if (!changing) result.labels = layered_.states.spread(result.labels);
    const auto widened = core_.is_whole() ? std::nullopt : std::optional(States(core_.whole));
    if (widened) complete(*widened, result);
    const States& states = widened ? *widened : layered_.states;
    tracking.history = states.history(result.labels);
    tracking.communities = result.communities;
    tracking.uncounted = result.uncounted;
    note_weighing(weighing_, result.objective, given_, tracking);
    tracking.cancelled = result.cancelled || search_.halt() == Halt::cancelled;
    tracking.timed_out = result.timed_out || (!changing && search_.halt() == Halt::timed_out);
    tracking.warnings.insert(tracking.warnings.end(), result.warnings.begin(),
                             result.warnings.end());
    const HistoryScore score =
        score_history(core_.whole, states, tracking.history, tracking.objective);
    tracking.modularity = score.modularity;
    tracking.score = score.at(tracking.coupling);
    return tracking;
  }

 private:
  Weighing weigh_alone(const Network& whole) {
    Weighing weighing = weigh_as_asked(search_, whole, given_, access_);
    weighing.problem.reset();
    return weighing;
  }

  /// What detect() finds in the time that is left. The `quick` search is its default one.
  [[nodiscard]] Result search_constant(bool quick = false) const {
    Options options = options_;
    if (quick) {
      options.algorithm = Algorithm::automatic;
      options.restarts.reset();
      options.iterations = Options().iterations;
      options.progress = nullptr;
    }
    options.equal_weights = true;
    if (options.time_limit)
      options.time_limit = std::max(*options.time_limit - stopwatch_.seconds(), 0.0);
    return detect_under(network_, weighing_.objective, options, {});
  }

  /// Turns the labels of the core's units into those of `all`. No silent edge moves a node.
  void complete(const States& all, Result& result) {
    const States& own = layered_.states;
    compact(result.labels);
    Labels labels = all.spread(core_.completed(homes(network_, own.history(result.labels)),
                                               static_cast<Community>(own.owners.size()),
                                               result.objective, access_, search_));
    for (NodeId unit = 0; unit < labels.size(); ++unit) {
      const std::optional<NodeId> node = core_.inner(all.owners[unit]);
      if (node && all.is_state(unit) && own.state_count(*node) > 1)
        labels[unit] = result.labels[own.latest(*node, all.snapshot(unit))];
    }
    const Partition partition(labels);
    result.labels = number_communities(partition, by_homes(core_.whole, all, partition),
                                       initial_units(core_.whole, all, initial_), {});
    if (options_.communities) result.uncounted += partition.size() - result.communities;
    result.communities = partition.size();
  }

  /// The warm start of the core's units.
  [[nodiscard]] Labels core_initial() const {
    History own;
    for (const Membership& entry : initial_) {
      if (const auto node = core_.inner(entry.node))
        own.push_back({*node, entry.snapshot, entry.community});
    }
    return initial_units(network_, layered_.states, own);
  }

  /// The result's labels are those of the units.
  Result search_changing(double coupling) {
    const States& states = layered_.states;
    SharedProblem problem =
        std::make_shared<LayeredProblem>(layered_, states.units, coupling, objective_);
    const Labels initial = core_initial();
    Assignment start{initial.empty() ? singletons(states.owners.size()) : initial};
    compact(start.labels);
    std::optional<CommunityCounter> counter;
    if (options_.communities) counter.emplace(network_, objective_, options_, states.owners);
    const auto find = [&](const Problem& probed, const Labels&) { return search(probed, start); };
    const auto finish = [&](Labels& labels) { finish_labels(labels, objective_.resolution); };
    Found found = counter ? find_count(search_, problem, start, *counter, {find, finish})
                          : find(*problem, {});
    if (search_.halted() && fallback_ && !fallback_->timed_out) {
      Outcome constant = problem->scored(Partition(states.spread(fallback_->labels)).labels);
      if (constant.quality > found.best.quality) found.best = std::move(constant);
    }
    join_to_min_size(search_, *problem, start, found.best.labels);

    const Partition partition(found.best.labels);
    Result result;
    result.labels =
        number_communities(partition, by_homes(network_, states, partition), initial, {});
    result.communities = partition.size();
    result.objective = problem->objective;
    note_halt(search_, found, result);
    if (counter) note_count(*counter, counter->count(partition.labels).real, result);
    note_crumbs(*problem, partition, options_, result);
    return result;
  }

  Found search(const Problem& problem, const Assignment& start) {
    Found found = find_best(search_, problem, start, options_.time_limit && !options_.communities);
    finish_labels(found.best.labels, problem.objective.resolution);
    return found;
  }

  /// Leaves the labels compact, with each static unit at its node's home.
  void finish_labels(Labels& labels, double resolution) const {
    const States& states = layered_.states;
    labels = Comebacks(states, labels).run();
    Labels home = homes(network_, states.history(labels));
    place_static_nodes(home, resolution);
    for (NodeId unit = 0; unit < labels.size(); ++unit) {
      if (!states.is_state(unit)) labels[unit] = home[states.owners[unit]];
    }
    compact(labels);
  }

  /// The search leaves a static unit free to part from its node's states, so that one wrong
  /// category cannot outweigh many timed edges. But the answer has each node's static edges at its
  /// home, so the nodes that have no others are placed again, with all homes fixed.
  void place_static_nodes(Labels& home, double resolution) const {
    const States& states = layered_.states;
    Objective objective{resolution, {}, objective_.says};
    const std::vector<double> weights = relation_weights(network_, objective_);
    for (std::size_t index = 0; index < weights.size(); ++index)
      objective.relation_weights[network_.relation_label(index)] =
          network_.relations()[index].kind().timed ? 0 : weights[index];
    if (matrix_terms(network_, objective).empty()) return;
    Labels fixed = home;
    for (NodeId node = 0; node < fixed.size(); ++node) {
      if (states.state_count(node) == 0) fixed[node] = unlabelled;
    }
    const SharedProblem problem = Problem::sparse(network_, objective);
    // This is quick, and runs even if the time is over.
    Options options = options_;
    options.time_limit.reset();
    Search search(options, {});
    const Found found = Loop(search, *problem, starting_point(network_, {}, fixed))
                            .run(leiden_plan(circumstances(*problem, false), 2, 2));
    // A community without a fixed node gets a number that no unit has.
    Labels numbers(home.size());
    std::iota(numbers.begin(), numbers.end(), static_cast<Community>(states.owners.size()));
    for (NodeId node = 0; node < fixed.size(); ++node) {
      if (fixed[node] != unlabelled) numbers[found.best.labels[node]] = fixed[node];
    }
    for (NodeId node = 0; node < fixed.size(); ++node)
      home[node] = numbers[found.best.labels[node]];
  }

  Stopwatch stopwatch_;
  Search search_;
  Access access_{[](const Network& network, const Objective& objective) {
    return Problem::sparse(network, objective);
  }};
  Objective given_;
  Weighing weighing_;
  const Core& core_ = weighing_.core;
  const Network& network_ = core_.network;
  Options options_;
  std::optional<Result> constant_;
  /// Found before the coupling is chosen, so that there is an answer if the search must end then.
  std::optional<Result> fallback_;
  Objective objective_;
  Layered layered_;
  const History& initial_;
};

DHNET_ENTRY Tracking track_as(const Network& network, Options options,
                              std::optional<double> coupling, const History& initial) {
  options.initial = initial.empty() ? Labels() : homes(network, initial);
  validate(options, network);
  if (coupling && !(*coupling >= 0)) fail("the coupling must be at least 0, got ", *coupling);
  if (const std::size_t count = network.snapshots().size(); count < 2) {
    fail("tracking needs at least two snapshots, but the network has ",
         count == 0 ? "no times" : "one; a finer --snapshot may give more",
         ". Use detect for communities that do not change");
  }
  return Tracker(network, options, initial).run(coupling);
}

}  // namespace dhnet::detail
