#pragma once

// One restart. A pass without refinement is the paper's Algorithm 1:
//
//   1. Every node is a unit, in a community of its own.                 the start that is given
//   2. Each unit moves to the community that raises Q most,             move.hpp
//      until no unit wants to move.
//   3. Each community becomes one unit of the next level.               merge.hpp
//   4. Steps 2 and 3 repeat until nothing merges.                       descend()
//
// Leiden splits each community into connected pieces (refine.hpp) before step 3, and merges these.

#include <array>
#include <functional>
#include <utility>
#include <vector>

#include "dhnet/network/detail/partition.hpp"
#include "dhnet/optimize/kernel/connect.hpp"
#include "dhnet/optimize/kernel/merge.hpp"
#include "dhnet/optimize/kernel/move/move.hpp"
#include "dhnet/optimize/kernel/refine.hpp"
#include "dhnet/optimize/kernel/relax/relaxer.hpp"

namespace dhnet::detail {

/// Memory that one restart needs and the next one reuses.
struct Workspace {
  std::size_t workers = 1;
  std::function<bool()> stop = [] { return false; };
  /// Whether stop() has said so during the current restart.
  bool stopped = false;
  Mover mover;
  Refiner refiner;
  Merger merger;
  Relaxer relaxer;
  std::array<UnitGraph, 2> levels;
  /// The graph on which a round searches, while its passes use the levels.
  UnitGraph units;

  /// A new graph with a unit for each group.
  template <class Graph>
  UnitGraph merged(const Graph& graph, std::span<const NodeId> group_of, NodeId count) {
    UnitGraph coarse;
    merger.run(graph, group_of, count, workers, coarse);
    return coarse;
  }

  /// Frees the large graphs, so that they do not add to a relaxation's copies.
  void shed() {
    for (UnitGraph* graph : {&levels[0], &levels[1], &units}) {
      if (graph->links.entries.capacity() >= parallel_links) *graph = {};
    }
  }
};

/// Improves one level. If that leaves something to merge, builds the next level in `coarse`, makes
/// `assignment` that level's and returns each unit's merged unit. Otherwise returns nothing.
template <class Graph>
Labels improve_level(const Graph& graph, Assignment& assignment, bool refine, Sweep sweep,
                     Random& random, Workspace& space, UnitGraph& coarse) {
  const std::size_t moves =
      space.mover.run(graph, assignment, sweep, random, space.workers, space.stop);
  auto count = static_cast<NodeId>(compact(assignment.labels).size());
  if (count == graph.size() || space.stop()) return {};
  if (graph.link_count() >= parallel_links &&
      static_cast<double>(moves) < sweep.settled * graph.size()) {
    split_disconnected(graph, assignment, count, space.workers);
    return {};
  }
  Labels unit_of;
  if (refine) {
    const NodeId pieces =
        space.refiner.run(graph, assignment, count, sweep, random.next(), space.workers, unit_of);
    // Under signs, units that refinement did not try together may still gain by it.
    refine = pieces < graph.size() || !graph.signatures.is_signed();
    if (refine) count = pieces;
  }
  if (!refine) unit_of = assignment.labels;
  if (count == graph.size()) {
    // No two units of a community gain by joining, so they lose nothing by parting. Ending with
    // each unit alone is what makes every community connected.
    assignment.labels = singletons(count);
    return {};
  }
  space.merger.run(graph, unit_of, count, space.workers, coarse);
  assignment = assignment.merged(unit_of, count);
  return unit_of;
}

/// The labels of the finest units, from those of the last level and what each merge returned.
inline Labels labels_below(Labels labels, std::vector<Labels>& merges) {
  for (; !merges.empty(); merges.pop_back()) {
    for (Community& label : merges.back()) label = labels[label];
    labels = std::move(merges.back());
  }
  return labels;
}

/// One pass. Returns compact labels whose Q is at least that of `start`. If `communities` is not
/// null, it gets a unit for each label, which costs little at the top of a pass.
template <class Graph>
Labels descend(const Graph& graph, Assignment start, bool refine, Sweep sweep, Random& random,
               Workspace& space, UnitGraph* communities = nullptr) {
  std::vector<Labels> merges;
  Labels unit_of = improve_level(graph, start, refine, sweep, random, space, space.levels[0]);
  sweep.settled = 0;
  while (!unit_of.empty()) {
    const std::size_t side = merges.size() % 2;
    merges.push_back(std::move(unit_of));
    unit_of = improve_level(space.levels[side], start, refine, sweep, random, space,
                            space.levels[1 - side]);
  }
  Labels labels = std::move(start.labels);
  if (communities != nullptr) {
    const auto count = static_cast<NodeId>(compact(labels).size());
    const auto merge = [&](const auto& top) {
      space.merger.run(top, labels, count, space.workers, *communities);
    };
    merges.empty() ? merge(graph) : merge(space.levels[(merges.size() - 1) % 2]);
  }
  return labels_below(std::move(labels), merges);
}

template <class Graph>
Labels restart(const Graph& graph, Assignment start, Recipe recipe, std::uint64_t seed,
               Workspace& space) {
  Random random(seed);
  for (int pass = 0; pass < recipe.passes && (pass == 0 || !space.stop()); ++pass) {
    start.labels = descend(graph, Assignment{std::move(start.labels), start.pinned}, recipe.refine,
                           recipe.sweep(pass), random, space);
  }
  return std::move(start.labels);
}

}  // namespace dhnet::detail
