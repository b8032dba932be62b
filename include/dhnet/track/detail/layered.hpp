#pragma once

// The problem of tracking, for the ordinary optimiser. Each unit has the links and the signature of
// its own edges. A coupling link, which has no null term, joins each state to its node's next one.
// A static unit is joined to all states of its node, with the weight of one coupling in all.

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "dhnet/optimize/search/loop.hpp"
#include "dhnet/track/detail/paths.hpp"

namespace dhnet::detail {

/// Its passes end with a lap of whole paths.
class LayeredLevel final : public GraphLevel<UnitGraph> {
 public:
  LayeredLevel(UnitGraph own, const States& states) : GraphLevel(std::move(own)), states_(states) {}

  void finish(Labels& labels, Workspace& space) const override {
    if (space.stop()) return;
    PathMover(graph, states_, labels).run();
    renumber(labels);
  }

  /// Multiplies the coupling. No other link joins two units of one node.
  void scale_coupling(double factor) {
    for (NodeId unit = 0; unit < size(); ++unit) {
      for (Entry<float>& link : graph.links.mutable_row(unit)) {
        if (states_.owners[link.index] == states_.owners[unit])
          link.value = static_cast<float>(link.value * factor);
      }
    }
  }

 private:
  const States& states_;
};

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
  [[nodiscard]] std::unique_ptr<LayeredLevel> level(const Network& units, double coupling,
                                                    const std::optional<Objective>& objective = {},
                                                    double fineness = 1) const {
    std::vector<Term> terms = matrix_terms(units, objective.value_or(objective_), fineness);
    const std::size_t with_null = terms.size();
    for (TypeId type = 0; type < couplings_.size(); ++type) {
      const double factor = coupling * values_[type] * couplings_[type].mass();
      if (factor > 0) terms.push_back({&couplings_[type], factor});
    }
    return std::make_unique<LayeredLevel>(build_graph(units, std::move(terms), with_null), states);
  }

  /// What a recipe finds if nobody moves, as labels of the units.
  [[nodiscard]] Labels draw_constant(const Level& layered, const Recipe& recipe, Random& random,
                                     Workspace& space) const {
    const std::unique_ptr<Level> nodes = layered.merge(states.owners, nodes_, space);
    return states.spread(follow(*nodes, {singletons(nodes_)}, recipe, random, space));
  }

 private:
  Objective objective_;
  std::vector<double> values_;
  NodeId nodes_;
  std::vector<Relation> couplings_;
};

/// It refers to `layered`.
class LayeredProblem final : public Problem {
 public:
  LayeredProblem(const Layered& layered, const Network& units, double coupling,
                 const Objective& its_objective, double its_fineness = 1)
      : Problem(units, its_objective, layered.level(units, coupling, its_objective, its_fineness),
                its_fineness),
        layered_(layered),
        coupling_(coupling) {
    owners = layered.states.owners;
  }

  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return nodes->quality(labels);
  }

  [[nodiscard]] SharedProblem rebuild(const Network& other, const Objective& its_objective,
                                      double its_fineness) const override {
    return std::make_shared<LayeredProblem>(layered_, other, coupling_, its_objective,
                                            its_fineness);
  }

  /// From single states, thin snapshots can settle on communities of their own. So an outline is
  /// that of the whole period, which has the most edges to go by, and so is the start of every
  /// other restart in random order.
  Labels draw(Assignment start, Recipe recipe, Random& random, Workspace& space) const override {
    const bool outlined = recipe.from == Recipe::From::outline;
    if (start.labels == singletons(nodes->size()) &&
        (outlined || (recipe.pass.order == Order::random && random.below(2) == 0))) {
      Recipe constant = recipe;
      constant.reworked = outlined;
      start.labels = layered_.draw_constant(*nodes, constant, random, space);
      recipe.from = Recipe::From::start;
      recipe.passes = std::max(recipe.passes, 1);
    }
    return Problem::draw(std::move(start), recipe, random, space);
  }

 private:
  const Layered& layered_;
  double coupling_;
};

}  // namespace dhnet::detail
