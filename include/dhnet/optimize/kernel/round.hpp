#pragma once

// Where restarts throw all but one answer away, these spend their time on one, and alternate
// between the nodes and a far smaller level of units:
//
//   outline()  1. A few laps of moves gather the nodes into units.
//              2. A search of the units gives communities.
//              3. The nodes slide between these, and those that chance could have made melt.
//   rework()   4. Each community is parted, and the parts become the units.
//              5. A search of these joins what belongs together.
//              6. The nodes slide again, and a Leiden pass mends the result.
//
// Moves and slides cannot split a community that has swallowed another. Steps 4 and 5 do.

#include <memory>
#include <utility>

#include "dhnet/optimize/kernel/descent.hpp"
#include "dhnet/optimize/kernel/melt.hpp"

namespace dhnet::detail {

/// Labels, beside the graph that has a unit for each of their communities.
struct Grouping {
  Labels labels{};
  GraphLevel<UnitGraph> communities{{}};

  /// One pass from `start`.
  Grouping(const Level& level, Assignment start, Pass pass, Random& random, Workspace& space) {
    labels = descend(level, std::move(start), pass, random, space, &communities.graph);
  }

  [[nodiscard]] double quality() const {
    return communities.quality(singletons(communities.size()));
  }
};

/// Lets the units slide between neighbouring communities.
inline void slide(const Level& level, Assignment& units, const Grouping& found, Random& random,
                  Workspace& space) {
  if (space.stop()) return;
  const double room = block_share(level.link_count()) * level.size();
  std::vector<double> shares(found.communities.size());
  if (room < level.size()) {
    const Groups groups(units.labels, shares.size());
    for (std::size_t label = 0; label < shares.size(); ++label)
      shares[label] = static_cast<double>(groups[label].size()) / room;
  }
  const Seating seating =
      seat_neighbours(found.communities.graph, std::move(shares), random.next());
  level.relax(units, seating, sliding(level.is_signed()), 0, space);
}

/// Steps 2 and 3, or 5 and 6, on the units that `unit_of` makes of the nodes. Their communities so
/// far are an answer too, if they are to be `kept`.
inline void regroup(const Level& level, Assignment& nodes, Labels unit_of, bool kept,
                    Random& random, Workspace& space) {
  const NodeId count = renumber(unit_of);
  std::unique_ptr<Level> units = level.merge(unit_of, count, space);
  Assignment before = nodes.merged(unit_of, count);
  const Grouping rough(*units, {singletons(count), before.pinned}, gathering_pass, random, space);
  Assignment fresh{rough.labels, before.pinned};
  slide(*units, fresh, rough, random, space);
  Grouping found(*units, std::move(fresh), light_pass, random, space);
  if (kept) {
    Grouping mended(*units, std::move(before), light_pass, random, space);
    if (mended.quality() >= found.quality()) found = std::move(mended);
  }
  units.reset();
  look_up(unit_of, found.labels);
  nodes.labels = std::move(unit_of);
  slide(level, nodes, found, random, space);
}

/// The parts of each community, as a relaxation from random lanes finds them.
inline Assignment parts_of(const Level& level, Assignment nodes, Schedule schedule, Random& random,
                           Workspace& space) {
  level.relax(nodes, seat_apart(label_bound(nodes.labels)), schedule, random.next(), space);
  return nodes;
}

/// Steps 1 to 3. Returns compact labels, whose communities need not be connected.
inline Labels outline(const Level& level, Assignment nodes, Random& random, Workspace& space) {
  level.move(nodes, gathering_pass, random, space);
  Labels unit_of = nodes.labels;
  if (level.is_signed() && !space.stop()) {
    // Enemies say only where a unit does not belong, so moves cannot grow a camp from its core: all
    // camps must take shape at once.
    const Assignment whole{Labels(level.size(), 0), nodes.pinned};
    unit_of = intersect(unit_of, parts_of(level, whole, finding_camps, random, space).labels);
  }
  regroup(level, nodes, std::move(unit_of), false, random, space);
  if (melt(level, nodes, random, space)) {
    Assignment parts = parts_of(level, nodes, melting::parting, random, space);
    regroup(level, nodes, std::move(parts.labels), true, random, space);
  }
  return std::move(nodes.labels);
}

/// Steps 4 to 6. Takes compact labels and returns such, whose Q may be a little lower.
inline Labels rework(const Level& level, Assignment nodes, Random& random, Workspace& space) {
  if (space.stop()) return std::move(nodes.labels);
  Assignment parts = parts_of(level, nodes, parting(level.is_signed()), random, space);
  if (level.link_count() >= large_links) {
    // A node that lay in the wrong community shows where it belongs more clearly among the parts.
    // That pays where communities swallow others, which is rare in a small graph.
    level.move(parts, {Order::light_first, calm::one_lap}, random, space);
    parts.labels = intersect(parts.labels, nodes.labels);
  }
  regroup(level, nodes, std::move(parts.labels), true, random, space);
  return descend(level, std::move(nodes), mending_pass, random, space);
}

/// What a recipe makes of a start: its outline, its passes and its round.
inline Labels follow(const Level& level, Assignment units, const Recipe& recipe, Random& random,
                     Workspace& space) {
  const auto so_far = [&] { return Assignment{std::move(units.labels), units.pinned}; };
  if (recipe.from == Recipe::From::outline) units.labels = outline(level, so_far(), random, space);
  for (int turn = 0; turn < recipe.passes && (turn == 0 || !space.stop()); ++turn)
    units.labels = descend(level, so_far(), recipe.at(turn), random, space);
  return recipe.reworked ? rework(level, so_far(), random, space) : std::move(units.labels);
}

}  // namespace dhnet::detail
