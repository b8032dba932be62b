#pragma once

// A matrix with the type of its graph hidden. The kernels are compiled once for each such type, and
// everything that only steers them is compiled once in all. detect() needs only UnitGraph.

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

struct Problem {
  Network network;
  Objective objective;
  std::size_t link_count;
  /// Whether it is held as links and signatures. Then modularity() works from the edges, and
  /// merge() links only what they link.
  bool factored = true;
  /// Where several units stand for one node, the node of each, and those of a node lie together.
  std::span<const NodeId> owners{};

  Problem(Network its_network, Objective its_objective, std::size_t links)
      : network(std::move(its_network)), objective(std::move(its_objective)), link_count(links) {}
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  [[nodiscard]] virtual double modularity(std::span<const Community> labels) const = 0;
  virtual Labels restart(const Assignment& start, Recipe recipe, std::uint64_t seed,
                         Workspace& space) const = 0;
  virtual UnitGraph merge(std::span<const NodeId> unit_of, NodeId count,
                          Workspace& space) const = 0;

  /// The two halves of a round, as in kernel/round.hpp.
  virtual Labels outline(Assignment start, Random& random, Workspace& space) const = 0;
  virtual Labels rework(Assignment best, const Labels& rival, Random& random,
                        Workspace& space) const = 0;

  /// Another problem under the same storage policy.
  [[nodiscard]] virtual SharedProblem rebuild(const Network& other,
                                              const Objective& its_objective) const = 0;
  /// This one with the `fineness` of matrix_terms(). Its modularity() serves only to compare
  /// labels.
  [[nodiscard]] virtual SharedProblem at_fineness(double fineness) const = 0;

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

/// Runs the kernels on `nodes`, the finest level. `Graph` may be a reference.
template <class Graph>
struct ProblemOn : Problem {
  Graph nodes;

  ProblemOn(const Network& its_network, const Objective& its_objective, Graph graph)
      : Problem(its_network, its_objective, graph.link_count()),
        nodes(std::forward<Graph>(graph)) {}

  Labels restart(const Assignment& start, Recipe recipe, std::uint64_t seed,
                 Workspace& space) const override {
    return detail::restart(nodes, start, recipe, seed, space);
  }

  UnitGraph merge(std::span<const NodeId> unit_of, NodeId count, Workspace& space) const override {
    return space.merged(nodes, unit_of, count);
  }

  Labels outline(Assignment start, Random& random, Workspace& space) const override {
    return detail::outline(nodes, std::move(start), random, space);
  }

  Labels rework(Assignment best, const Labels& rival, Random& random,
                Workspace& space) const override {
    return detail::rework(nodes, std::move(best), rival, random, space);
  }
};

inline SharedProblem build_problem(const Network& network, const Objective& objective, int threads,
                                   StoragePolicy storage = StoragePolicy::sparse);

/// For Problem::at_fineness(). It has sparse storage, whatever the given one has.
inline SharedProblem finer_problem(const Problem& problem, double fineness, int threads);

struct BuiltProblem : ProblemOn<UnitGraph> {
  int threads;

  BuiltProblem(const Network& its_network, const Objective& its_objective, UnitGraph graph,
               int thread_count)
      : ProblemOn(its_network, its_objective, std::move(graph)), threads(thread_count) {}

  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return dhnet::modularity(network, labels, objective);
  }

  [[nodiscard]] SharedProblem rebuild(const Network& other,
                                      const Objective& its_objective) const override {
    return build_problem(other, its_objective, threads,
                         factored ? StoragePolicy::sparse : StoragePolicy::dense);
  }

  [[nodiscard]] SharedProblem at_fineness(double fineness) const override {
    return finer_problem(*this, fineness, threads);
  }
};

struct FinerProblem final : BuiltProblem {
  using BuiltProblem::BuiltProblem;

  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return relative_quality(nodes, labels);
  }
};

struct DenseProblem final : BuiltProblem {
  double trace;
  double scale;

  DenseProblem(const Network& its_network, const Objective& its_objective, DenseGraph dense,
               int thread_count)
      : BuiltProblem(its_network, its_objective, std::move(dense.graph), thread_count),
        trace(dense.trace),
        scale(dense.scale) {
    factored = false;
  }

  /// Where dense storage pays, the entries are quicker to read than the edges.
  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return scale * (trace + relative_quality(nodes, Partition(labels).labels));
  }
};

inline SharedProblem finer_problem(const Problem& problem, double fineness, int threads) {
  return std::make_shared<FinerProblem>(
      problem.network, problem.objective,
      sparse_graph(problem.network, problem.objective, threads, fineness), threads);
}

inline SharedProblem build_problem(const Network& network, const Objective& objective, int threads,
                                   StoragePolicy storage) {
  if (storage == StoragePolicy::dense) {
    return std::make_shared<DenseProblem>(network, objective, DenseGraph(network, objective),
                                          threads);
  }
  return std::make_shared<BuiltProblem>(network, objective,
                                        sparse_graph(network, objective, threads), threads);
}

}  // namespace dhnet::detail
