#pragma once

// A matrix with its storage type hidden. The kernels are compiled once per storage, and everything
// that only steers them is compiled once in all.

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/model/modularity_matrix.hpp"
#include "dhnet/optimize/kernel/round.hpp"
#include "dhnet/optimize/search/team.hpp"

namespace dhnet::detail {

struct Problem {
  Network network;
  Objective objective;
  std::size_t link_count;
  std::function<Labels(const Assignment&, Recipe, std::uint64_t, Workspace&)> restart;
  std::function<UnitGraph(std::span<const NodeId>, NodeId, Workspace&)> merge;
  std::function<double(std::span<const Community>)> modularity;
  /// Whether it is held as links and signatures. Then modularity() works from the edges, and
  /// merge() links only what they link.
  bool factored = true;
  /// Another problem under the same storage policy.
  std::function<Problem(const Network&, const Objective&)> rebuild{};
  /// This one with the `fineness` of matrix_terms(). Its modularity() serves only to compare
  /// labels.
  std::function<Problem(double)> at_fineness{};
  /// The two halves of a round, as in kernel/round.hpp.
  std::function<Labels(Assignment, Random&, Workspace&)> outline;
  std::function<Labels(Assignment, const Labels&, Random&, Workspace&)> rework;
  /// Where several units stand for one node, the node of each, and those of a node lie together.
  std::span<const NodeId> owners{};

  [[nodiscard]] Outcome scored(Labels labels) const {
    const double quality = modularity(labels);
    return {std::move(labels), quality};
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

/// A problem that can be searched, but not rebuilt. nodes() gives its finest level.
template <class Nodes>
Problem problem_on(const Network& network, const Objective& objective, const Nodes& nodes,
                   const std::function<double(std::span<const Community>)>& modularity) {
  return {
      .network = network,
      .objective = objective,
      .link_count = nodes().link_count(),
      .restart = [nodes](const Assignment& start, Recipe recipe, std::uint64_t seed,
                         Workspace& space) { return restart(nodes(), start, recipe, seed, space); },
      .merge =
          [nodes](std::span<const NodeId> unit_of, NodeId count, Workspace& space) {
            UnitGraph merged;
            space.merger.run(nodes(), unit_of, count, space.workers, merged);
            return merged;
          },
      .modularity = modularity,
      .outline =
          [nodes](Assignment start, Random& random, Workspace& space) {
            return outline(nodes(), std::move(start), random, space);
          },
      .rework =
          [nodes](Assignment best, const Labels& rival, Random& random, Workspace& space) {
            return rework(nodes(), std::move(best), rival, random, space);
          }};
}

inline Problem problem_at_fineness(const Network& network, const Objective& objective,
                                   double fineness, int threads) {
  const std::vector<Term> terms = matrix_terms(network, objective, fineness);
  const auto graph = std::make_shared<const UnitGraph>(
      build_graph(network, terms, terms.size(), worker_count(threads)));
  return problem_on(
      network, objective, [graph]() -> const UnitGraph& { return *graph; },
      [graph](std::span<const Community> labels) { return relative_quality(*graph, labels); });
}

template <Storage Policy>
Problem build_problem(const Network& network, const Objective& objective, int threads);

template <Storage Policy>
Problem make_problem(const std::shared_ptr<const ModularityMatrix<Policy>>& matrix, int threads) {
  Problem problem = problem_on(
      matrix->network(), matrix->objective(),
      [matrix, is_signed = matrix->network().is_signed()]() -> decltype(auto) {
        return node_level(matrix->storage(), is_signed);
      },
      [matrix](std::span<const Community> labels) { return matrix->modularity(labels); });
  problem.factored = Factored<Policy>;
  problem.rebuild = [threads](const Network& network, const Objective& objective) {
    return build_problem<Policy>(network, objective, threads);
  };
  problem.at_fineness = [matrix, threads](double fineness) {
    return problem_at_fineness(matrix->network(), matrix->objective(), fineness, threads);
  };
  return problem;
}

template <Storage Policy>
Problem build_problem(const Network& network, const Objective& objective, int threads) {
  return make_problem(std::make_shared<const ModularityMatrix<Policy>>(network, objective, threads),
                      threads);
}

}  // namespace dhnet::detail
