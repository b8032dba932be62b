#pragma once

// One round of the default search. Where restarts throw all but one answer away, a round spends its
// time on one, and alternates between the nodes and a far smaller graph of units:
//
//   outline()  1. A few laps of moves gather the nodes into units.
//              2. A search of the units gives communities.
//              3. The nodes slide between these.                              relax/relaxer.hpp
//   rework()   4. Each community is parted, and the parts become the units.   relax/relaxer.hpp
//              5. A search of these joins what belongs together.
//              6. The nodes slide again, and a Leiden pass mends the result.
//
// Moves and slides cannot split a community that has swallowed another. Steps 4 and 5 do. Under
// signs, step 1 also cuts the units along the camps that a relaxation of the whole graph finds.

#include <utility>

#include "dhnet/optimize/kernel/descent.hpp"
#include "dhnet/optimize/kernel/quality.hpp"

namespace dhnet::detail {

/// Labels, beside the graph that has a unit for each of their communities.
struct Grouping {
  Labels labels{};
  UnitGraph communities{};

  /// As relative_quality().
  [[nodiscard]] double quality() const {
    return relative_quality(communities, singletons(communities.size()));
  }
};

/// A Leiden pass over a graph of units.
inline Grouping mend_units(const UnitGraph& units, Assignment start, Random& random,
                           Workspace& space) {
  Grouping found;
  found.labels = descend(units, std::move(start), true, {Order::light_first, Recipe::few_moves},
                         random, space, &found.communities);
  return found;
}

/// Searches a graph of units from scratch: a rough Louvain pass, a slide and a Leiden pass.
inline Grouping search_units(const UnitGraph& units, const std::vector<std::uint8_t>& pinned,
                             Random& random, Workspace& space) {
  Assignment assignment{singletons(units.size()), pinned};
  UnitGraph communities;
  assignment.labels = descend(units, assignment, false, {Order::light_first, Recipe::first_moves},
                              random, space, &communities);
  if (!space.stop()) space.relaxer.slide(units, assignment, communities, random, space.workers);
  return mend_units(units, std::move(assignment), random, space);
}

/// Merges the nodes of each unit into `space.units`, and returns the units' own assignment.
template <class Graph>
Assignment gather_units(const Graph& graph, const Assignment& nodes, Labels& unit_of,
                        Workspace& space) {
  const auto count = static_cast<NodeId>(compact(unit_of).size());
  space.merger.run(graph, unit_of, count, space.workers, space.units);
  return nodes.merged(unit_of, count);
}

/// Gives each node the community of its unit, and lets it slide from there.
template <class Graph>
void slide_nodes(const Graph& graph, Assignment& nodes, const Labels& unit_of,
                 const Grouping& of_units, Random& random, Workspace& space) {
  for (NodeId node = 0; node < graph.size(); ++node)
    nodes.labels[node] = of_units.labels[unit_of[node]];
  space.shed();
  if (!space.stop()) space.relaxer.slide(graph, nodes, of_units.communities, random, space.workers);
}

/// Steps 1 to 3. Returns compact labels, whose communities need not be connected.
template <class Graph>
Labels outline(const Graph& graph, Assignment nodes, Random& random, Workspace& space) {
  space.mover.run(graph, nodes, {Order::light_first, Recipe::first_moves}, random, space.workers,
                  space.stop);
  Labels unit_of = nodes.labels;
  if (graph.signatures.is_signed() && !space.stop())
    unit_of = intersect(unit_of, space.relaxer.camps(graph, nodes.pinned, random, space.workers));
  const Assignment units = gather_units(graph, nodes, unit_of, space);
  const Grouping found = search_units(space.units, units.pinned, random, space);
  slide_nodes(graph, nodes, unit_of, found, random, space);
  return std::move(nodes.labels);
}

/// Steps 4 to 6, which try to improve the labels of `nodes`. The parts are those of `rival`, cut
/// again wherever the two disagree. Returns compact labels, whose Q may be a little lower.
template <class Graph>
Labels rework(const Graph& graph, Assignment nodes, const Labels& rival, Random& random,
              Workspace& space) {
  if (space.stop()) return std::move(nodes.labels);
  space.shed();
  Assignment parts{rival, nodes.pinned};
  space.relaxer.part(graph, parts, random, space.workers);
  if (graph.link_count() >= parallel_links) {
    // A node that lay in the wrong community shows where it belongs more clearly among the parts.
    // That pays where communities swallow others, which is rare in a small graph.
    space.mover.run(graph, parts, {Order::light_first, Recipe::one_lap}, random, space.workers,
                    space.stop);
  }
  Labels unit_of = intersect(parts.labels, nodes.labels);
  parts = {};
  const Assignment units = gather_units(graph, nodes, unit_of, space);
  const Grouping kept = mend_units(space.units, units, random, space);
  const Grouping fresh = search_units(space.units, units.pinned, random, space);
  slide_nodes(graph, nodes, unit_of, fresh.quality() > kept.quality() ? fresh : kept, random,
              space);
  unit_of = {};
  return descend(
      graph, std::move(nodes), true,
      {.order = Order::light_first, .calm = Recipe::few_moves, .settled = Recipe::settled_in_round},
      random, space);
}

}  // namespace dhnet::detail
