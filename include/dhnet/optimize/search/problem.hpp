#pragma once

// A matrix with the type of its graph hidden. The kernels are compiled once for each such type, and
// everything that only steers them is compiled once in all. detect() needs only UnitGraph.

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/model/detail/dense_cells.hpp"
#include "dhnet/model/modularity.hpp"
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

/// A problem that can be searched, but not rebuilt. `nodes` is its finest level.
template <class Graph>
Problem problem_on(const Network& network, const Objective& objective,
                   const std::shared_ptr<const Graph>& nodes) {
  return {
      .network = network,
      .objective = objective,
      .link_count = nodes->link_count(),
      .restart = [nodes](const Assignment& start, Recipe recipe, std::uint64_t seed,
                         Workspace& space) { return restart(*nodes, start, recipe, seed, space); },
      .merge =
          [nodes](std::span<const NodeId> unit_of, NodeId count, Workspace& space) {
            UnitGraph merged;
            space.merger.run(*nodes, unit_of, count, space.workers, merged);
            return merged;
          },
      .modularity =
          [network, objective](std::span<const Community> labels) {
            return dhnet::modularity(network, labels, objective);
          },
      .outline = [nodes](
                     Assignment start, Random& random,
                     Workspace& space) { return outline(*nodes, std::move(start), random, space); },
      .rework =
          [nodes](Assignment best, const Labels& rival, Random& random, Workspace& space) {
            return rework(*nodes, std::move(best), rival, random, space);
          }};
}

inline std::shared_ptr<const UnitGraph> sparse_nodes(const Network& network,
                                                     const Objective& objective, double fineness,
                                                     int threads) {
  const std::vector<Term> terms = matrix_terms(network, objective, fineness);
  return std::make_shared<const UnitGraph>(
      build_graph(network, terms, terms.size(), worker_count(threads)));
}

/// Sets Problem::at_fineness. Those problems have sparse storage, whatever this one has.
inline void allow_fineness(Problem& problem, int threads) {
  problem.at_fineness = [network = problem.network, objective = problem.objective,
                         threads](double fineness) {
    const auto nodes = sparse_nodes(network, objective, fineness, threads);
    Problem finer = problem_on(network, objective, nodes);
    finer.modularity = [nodes](std::span<const Community> labels) {
      return relative_quality(*nodes, labels);
    };
    return finer;
  };
}

inline Problem dense_problem(const Network& network, const Objective& objective) {
  const auto dense = std::make_shared<const DenseGraph>(network, objective);
  Problem problem =
      problem_on(network, objective, std::shared_ptr<const UnitGraph>(dense, &dense->graph));
  // Where dense storage pays, the entries are quicker to read than the edges.
  problem.modularity = [dense](std::span<const Community> labels) {
    return dense->scale * (dense->trace + relative_quality(dense->graph, Partition(labels).labels));
  };
  problem.factored = false;
  return problem;
}

inline Problem build_problem(const Network& network, const Objective& objective, int threads,
                             StoragePolicy storage = StoragePolicy::sparse) {
  Problem problem =
      storage == StoragePolicy::dense
          ? dense_problem(network, objective)
          : problem_on(network, objective, sparse_nodes(network, objective, 1, threads));
  problem.rebuild = [threads, storage](const Network& other, const Objective& its_objective) {
    return build_problem(other, its_objective, threads, storage);
  };
  allow_fineness(problem, threads);
  return problem;
}

}  // namespace dhnet::detail
