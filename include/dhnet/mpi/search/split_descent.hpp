#pragma once

// A pass of kernel/descent.hpp over a split graph. The steps are the kernel's own. Only the levels
// are kept in another way, and once one is small, each rank takes all of it.

#include <optional>
#include <utility>
#include <vector>

#include "dhnet/mpi/search/split_graph.hpp"
#include "dhnet/optimize/kernel/descent.hpp"

namespace dhnet::detail {

/// As in kernel/connect.hpp. Each rank joins the ends of its own links, and then what the others
/// have joined. Every piece meets another in each round, so few rounds are needed.
inline void split_disconnected(const SplitGraph& graph, Assignment& assignment,
                               std::size_t /*count*/, std::size_t /*workers*/) {
  Labels& labels = assignment.labels;
  Pieces pieces(graph.size());
  for (NodeId unit = 0; unit < graph.size(); ++unit) {
    if (!graph.owns(unit)) continue;
    if (graph.owns(unit + 2)) graph.prefetch_neighbours(unit + 2, labels.data());
    graph.for_each_link(unit, [&](NodeId other, double weight) {
      if (weight > 0 && labels[other] == labels[unit]) pieces.join(unit, other);
    });
  }
  for (bool agreed = false; !agreed;) {
    labels = pieces.roots();
    graph.peers().reduce_each(labels, Least());
    agreed = !graph.peers().any(labels != pieces.roots());
    for (NodeId unit = 0; unit < graph.size(); ++unit) pieces.join(unit, labels[unit]);
  }
  compact(labels);
}

/// A pass that may leave the graph's signatures set aside.
inline Labels descend_levels(const SplitGraph& graph, Assignment start, bool refine, Sweep sweep,
                             Random& random, Workspace& space) {
  std::vector<Labels> merges;
  std::optional<SplitGraph> coarse;
  const SplitGraph* level = &graph;
  for (; !level->is_small(); level = &*coarse, sweep.settled = 0) {
    UnitGraph part;
    Labels unit_of = improve_level(*level, start, refine, sweep, random, space, part);
    // These hold numbers for every unit, which on many ranks outweigh the links.
    space.mover = {};
    space.refiner = {};
    space.merger = {};
    if (unit_of.empty()) return labels_below(std::move(start.labels), merges);
    if (level == &graph) graph.set_signatures_aside();
    coarse = level->next_level(std::move(part), unit_of);
    merges.push_back(std::move(unit_of));
  }
  const UnitGraph whole = level->whole();
  coarse.reset();
  Labels labels = descend(whole, std::move(start), refine, sweep, random, space);
  space.levels = {};
  return labels_below(std::move(labels), merges);
}

inline Labels descend(const SplitGraph& graph, Assignment start, bool refine, Sweep sweep,
                      Random& random, Workspace& space) {
  Labels labels = descend_levels(graph, std::move(start), refine, sweep, random, space);
  graph.take_signatures_back();
  return labels;
}

}  // namespace dhnet::detail
