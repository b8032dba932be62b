#pragma once

// One pass from the nodes to ever coarser levels: move, refine if asked, merge, repeat.

#include <array>
#include <functional>
#include <utility>
#include <vector>

#include "dhnet/network/partition.hpp"
#include "dhnet/optimize/merge.hpp"
#include "dhnet/optimize/move.hpp"
#include "dhnet/optimize/refine.hpp"

namespace dhnet::detail {

/// Memory that one restart needs and the next one reuses.
struct Workspace {
  std::size_t workers = 1;
  std::function<bool()> stop = [] { return false; };
  Mover mover;
  Refiner refiner;
  Merger merger;
  std::array<UnitGraph, 2> levels;
};

enum class Refinement { off, on };

/// Improves one level. If that leaves something to merge, builds the next level in `coarse`, makes
/// `assignment` that level's and returns each unit's merged unit. Otherwise returns nothing.
template <class Graph>
Labels improve_level(const Graph& graph, Assignment& assignment, Refinement refinement,
                     Random& random, Workspace& space, UnitGraph& coarse) {
  const Sweep sweep = refinement == Refinement::on ? leiden_sweep : louvain_sweep;
  space.mover.run(graph, assignment, sweep, random, space.workers, space.stop);
  auto count = static_cast<NodeId>(compact(assignment.labels).size());
  if (count == graph.size() || space.stop()) return {};
  Labels unit_of;
  if (refinement == Refinement::on) {
    count = space.refiner.run(graph, assignment, count, random.next(), space.workers, unit_of);
  } else {
    unit_of = assignment.labels;
  }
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

/// Returns compact labels whose Q is at least that of `start`.
template <class Graph>
Labels descend(const Graph& graph, Assignment start, Refinement refinement, Random& random,
               Workspace& space) {
  std::vector<Labels> merges;
  Labels unit_of = improve_level(graph, start, refinement, random, space, space.levels[0]);
  while (!unit_of.empty()) {
    const std::size_t side = merges.size() % 2;
    merges.push_back(std::move(unit_of));
    unit_of =
        improve_level(space.levels[side], start, refinement, random, space, space.levels[1 - side]);
  }
  Labels labels = std::move(start.labels);
  for (; !merges.empty(); merges.pop_back()) {
    for (Community& label : merges.back()) label = labels[label];
    labels = std::move(merges.back());
  }
  return labels;
}

/// What one restart does: a Louvain pass, or several Leiden passes.
struct Recipe {
  Refinement refinement;
  int passes;
};

template <class Graph>
Labels restart(const Graph& graph, Assignment start, Recipe recipe, std::uint64_t seed,
               Workspace& space) {
  Random random(seed);
  for (int pass = 0; pass < recipe.passes && (pass == 0 || !space.stop()); ++pass) {
    start.labels = descend(graph, start, recipe.refinement, random, space);
  }
  return std::move(start.labels);
}

}  // namespace dhnet::detail
