#pragma once

// A network under an objective, as the search sees it: its finest level, and how to score labels.

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/model/detail/dense_cells.hpp"
#include "dhnet/model/modularity.hpp"
#include "dhnet/optimize/kernel/round.hpp"
#include "dhnet/optimize/options.hpp"
#include "dhnet/optimize/search/team.hpp"

namespace dhnet::detail {

struct Problem;
using SharedProblem = std::shared_ptr<const Problem>;

/// This class itself has sparse storage.
struct Problem {
  Network network;
  Objective objective;
  std::unique_ptr<const Level> nodes;
  /// As in matrix_terms(). Unless it is 1, modularity() serves only to compare labels.
  double fineness = 1;
  /// Whether it is held as links and signatures. Then modularity() works from the edges, and only
  /// communities that these link are linked.
  bool factored = true;
  /// Where several units stand for one node, the node of each, and those of a node lie together.
  std::span<const NodeId> owners{};

  template <class Graph>
  Problem(Network its_network, Objective its_objective, std::unique_ptr<Graph> level,
          double its_fineness = 1)
      : network(std::move(its_network)),
        objective(std::move(its_objective)),
        nodes(std::move(level)),
        fineness(its_fineness) {}
  virtual ~Problem() = default;

  [[nodiscard]] virtual double modularity(std::span<const Community> labels) const {
    return fineness == 1 ? dhnet::modularity(network, labels, objective) : nodes->quality(labels);
  }

  /// Another problem of this kind. `other` has the same nodes, or some of them.
  [[nodiscard]] virtual SharedProblem rebuild(const Network& other, const Objective& its_objective,
                                              double its_fineness) const {
    return sparse(other, its_objective, its_fineness);
  }

  virtual Labels draw(Assignment start, Recipe recipe, Random& random, Workspace& space) const {
    return follow(*nodes, std::move(start), recipe, random, space);
  }

  [[nodiscard]] SharedProblem under(const Objective& other) const {
    return rebuild(network, other, 1);
  }

  [[nodiscard]] Outcome scored(Labels labels) const {
    const double quality = modularity(labels);
    return {std::move(labels), quality};
  }

  static SharedProblem sparse(const Network& network, const Objective& objective,
                              double fineness = 1) {
    return std::make_shared<Problem>(
        network, objective,
        std::make_unique<GraphLevel<UnitGraph>>(sparse_graph(network, objective, fineness)),
        fineness);
  }
};

struct DenseProblem final : Problem {
  double trace;
  double scale;

  DenseProblem(const Network& its_network, const Objective& its_objective, DenseGraph dense)
      : Problem(its_network, its_objective,
                std::make_unique<GraphLevel<UnitGraph>>(std::move(dense.graph))),
        trace(dense.trace),
        scale(dense.scale) {
    factored = false;
  }

  static SharedProblem of(const Network& network, const Objective& objective) {
    return std::make_shared<DenseProblem>(network, objective, DenseGraph(network, objective));
  }

  /// Where dense storage pays, the entries are quicker to read than the edges.
  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return scale * (trace + nodes->quality(Partition(labels).labels));
  }

  [[nodiscard]] SharedProblem rebuild(const Network& other, const Objective& its_objective,
                                      double its_fineness) const override {
    return its_fineness == 1 ? of(other, its_objective)
                             : sparse(other, its_objective, its_fineness);
  }
};

/// Calls visit(node, community) once for each community that any unit of a node is in. Labels must
/// be below their number, and `owners` is as in Problem.
template <class Visit>
void for_each_member(std::span<const Community> labels, std::span<const NodeId> owners,
                     const Visit& visit) {
  std::vector<NodeId> last_member(labels.size(), unlabelled);
  for (NodeId unit = 0; unit < labels.size(); ++unit) {
    const NodeId node = owners.empty() ? unit : owners[unit];
    if (std::exchange(last_member[labels[unit]], node) != node) visit(node, labels[unit]);
  }
}

}  // namespace dhnet::detail
