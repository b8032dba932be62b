#pragma once

// The problem of tracking, for the ordinary optimiser. Each unit has the links and the signature of
// its own edges. A coupling link, which has no null term, joins each state to its node's next one.
// A static unit is joined to all states of its node, with the weight of one coupling in all.

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/ensemble.hpp"
#include "dhnet/track/detail/paths.hpp"

namespace dhnet::detail {

class Layered {
 public:
  const States states;

  Layered(const Network& network, Objective objective)
      : states(network),
        objective_(std::move(objective)),
        values_(edge_values(network, objective_)),
        nodes_(network.node_count()) {
    for (TypeId type = 0; type < network.type_count(); ++type) {
      Layer layer;
      const NodeId offset = states.units.first_node(type);
      for (NodeId node = network.first_node(type);
           node < network.first_node(type) + network.node_count(type); ++node) {
        const NodeId first = states.first_unit(node) - offset;
        const NodeId count = states.state_count(node);
        for (NodeId state = first; state < first + count; ++state) {
          if (state > first) layer.add({state - 1, state});
          if (states.has_static_unit(node)) layer.add({first + count, state}, 1.0 / count);
        }
      }
      couplings_.emplace_back(RelationKind{type, type}, std::vector{std::move(layer)});
    }
  }

  /// From this coupling on, no change can gain what it costs.
  [[nodiscard]] double prohibitive_coupling() const {
    std::vector<double> strengths(nodes_);
    for_each_link(states.units, matrix_terms(states.units, objective_),
                  [&](NodeId unit, NodeId, double value) {
                    strengths[states.owners[unit]] += std::abs(value);
                  });
    double most = 1;
    for (NodeId node = 0; node < nodes_; ++node) {
      const double value = values_[states.units.type_of(states.first_unit(node))];
      if (states.state_count(node) > 1 && value > 0) most = std::max(most, strengths[node] / value);
    }
    return std::ceil((1 + objective_.resolution) * most);
  }

  /// `units` is states.units, or that with some edges held out.
  [[nodiscard]] UnitGraph graph(const Network& units, double coupling, std::size_t workers,
                                const std::optional<Objective>& objective = std::nullopt,
                                double fineness = 1) const {
    std::vector<Term> terms = matrix_terms(units, objective.value_or(objective_), fineness);
    const std::size_t with_null = terms.size();
    for (TypeId type = 0; type < couplings_.size(); ++type) {
      const double factor = coupling * values_[type] * couplings_[type].mass();
      if (factor > 0) terms.push_back({&couplings_[type], factor});
    }
    return build_graph(units, std::move(terms), with_null, workers);
  }

  /// Multiplies the coupling of a graph. No other link joins two units of one node.
  void scale_coupling(UnitGraph& layered, double factor) const {
    for (NodeId unit = 0; unit < layered.size(); ++unit) {
      for (Entry<float>& link : layered.links.mutable_row(unit)) {
        if (states.owners[link.index] == states.owners[unit])
          link.value = static_cast<float>(link.value * factor);
      }
    }
  }

  /// One restart in which nobody moves, as labels of the units.
  [[nodiscard]] Labels restart_constant(const UnitGraph& layered, Recipe recipe, std::uint64_t seed,
                                        Workspace& space) const {
    return states.spread(
        restart(whole_nodes(layered, space), {singletons(nodes_)}, recipe, seed, space));
  }

  /// One restart, with a lap of whole paths after each pass.
  [[nodiscard]] Labels restart_changing(const UnitGraph& layered, Assignment start, Recipe recipe,
                                        std::uint64_t seed, Workspace& space) const {
    Random random(seed);
    for (int pass = 0; pass < recipe.passes && (pass == 0 || !space.stop()); ++pass) {
      start.labels = descend(layered, start, recipe.refine, recipe.sweep(pass), random, space);
      start.labels = move_paths(layered, std::move(start.labels), space);
    }
    return std::move(start.labels);
  }

  /// The outline of the whole period, which has the most edges to go by, after one pass of changes.
  [[nodiscard]] Labels outline_changing(const UnitGraph& layered, Random& random,
                                        Workspace& space) const {
    const UnitGraph nodes = whole_nodes(layered, space);
    const Labels rough = outline(nodes, {singletons(nodes_)}, random, space);
    return restart_changing(layered, {states.spread(rework(nodes, {rough}, rough, random, space))},
                            Recipe::one_pass(), random.next(), space);
  }

  [[nodiscard]] Labels move_paths(const UnitGraph& layered, Labels labels, Workspace& space) const {
    if (space.stop()) return labels;
    PathMover(layered, states, labels).run();
    compact(labels);
    return labels;
  }

 private:
  [[nodiscard]] UnitGraph whole_nodes(const UnitGraph& layered, Workspace& space) const {
    return space.merged(layered, states.owners, nodes_);
  }

  Objective objective_;
  std::vector<double> values_;
  NodeId nodes_;
  std::vector<Relation> couplings_;
};

/// It refers to `layered`, and can be rebuilt only at another resolution.
class LayeredProblem final : public ProblemOn<UnitGraph> {
 public:
  LayeredProblem(const Layered& layered, double coupling, const Objective& its_objective,
                 std::size_t workers, double fineness = 1)
      : ProblemOn(layered.states.units, its_objective,
                  layered.graph(layered.states.units, coupling, workers, its_objective, fineness)),
        layered_(layered),
        coupling_(coupling),
        workers_(workers) {
    owners = layered.states.owners;
  }

  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return relative_quality(nodes, labels);
  }

  Labels restart(const Assignment& start, Recipe recipe, std::uint64_t seed,
                 Workspace& space) const override {
    // From single states, thin snapshots can settle on communities of their own. So every other
    // restart in random order begins with those of the whole period.
    const bool from_whole =
        recipe.order == Order::random && seed % 2 == 0 && start.labels == singletons(nodes.size());
    return layered_.restart_changing(
        nodes,
        from_whole ? Assignment{layered_.restart_constant(nodes, recipe, seed, space)} : start,
        recipe, seed, space);
  }

  Labels outline(Assignment /*start*/, Random& random, Workspace& space) const override {
    return layered_.outline_changing(nodes, random, space);
  }

  Labels rework(Assignment best, const Labels& rival, Random& random,
                Workspace& space) const override {
    return layered_.move_paths(nodes, ProblemOn::rework(std::move(best), rival, random, space),
                               space);
  }

  [[nodiscard]] SharedProblem rebuild(const Network& /*other*/,
                                      const Objective& its_objective) const override {
    return std::make_shared<LayeredProblem>(layered_, coupling_, its_objective, workers_);
  }

  [[nodiscard]] SharedProblem at_fineness(double fineness) const override {
    return std::make_shared<LayeredProblem>(layered_, coupling_, objective, workers_, fineness);
  }

 private:
  const Layered& layered_;
  double coupling_;
  std::size_t workers_;
};

}  // namespace dhnet::detail
