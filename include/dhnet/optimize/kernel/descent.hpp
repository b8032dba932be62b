#pragma once

// One pass. Without refinement it is the paper's Algorithm 1:
//
//   1. Every node is a unit, in a community of its own.                 the start that is given
//   2. Each unit moves to the community that raises Q most,             Level::move()
//      until no unit wants to move.
//   3. Each community becomes one unit of the next level.               Level::merge()
//   4. Steps 2 and 3 repeat until nothing merges.                       descend()
//
// Leiden splits each community into connected pieces before step 3, and merges these.

#include <memory>
#include <utility>
#include <vector>

#include "dhnet/optimize/kernel/steps/graph_level.hpp"

namespace dhnet::detail {

/// Improves one level, and returns the unit of the next level that each of its own belongs to, or
/// nothing if the pass ends here.
inline Labels improve_level(const Level& level, Assignment& units, Pass pass, Random& random,
                            Workspace& space) {
  const std::size_t moves = level.move(units, pass, random, space);
  const NodeId surplus = level.size() - renumber(units.labels);
  if (surplus == 0 || space.stop()) return {};
  if (level.link_count() >= large_links &&
      static_cast<double>(moves) < pass.settled * level.size()) {
    level.connect(units);
    return {};
  }
  if (!pass.refine) return units.labels;
  Labels pieces = level.refine(units, pass.order, random.next(), space);
  const NodeId joined = level.size() - label_bound(pieces);
  // Under signs, units that refinement did not try together may still gain by it. A camp that only
  // attracts as a whole would otherwise take a level for each few of its members.
  if (level.is_signed() && joined <= surplus / 8) return units.labels;
  if (joined > 0) return pieces;
  // No two units of a community gain by joining, so they lose nothing by parting. Ending with each
  // unit alone is what makes every community connected.
  units.labels = singletons(level.size());
  return {};
}

/// Replaces each unit of a coarser level by its label.
inline void look_up(Labels& unit_of, const Labels& labels) {
  for_each_index(unit_of.size(), [&](std::size_t at) { unit_of[at] = labels[unit_of[at]]; });
}

/// Returns compact labels. Their Q is at least that of `units`, unless these begin alone or only
/// gather. If `communities` is not null, it gets a unit for each label, which costs little at the
/// top.
inline Labels descend(const Level& finest, Assignment units, Pass pass, Random& random,
                      Workspace& space, UnitGraph* communities = nullptr) {
  std::vector<Labels> merges;
  std::unique_ptr<Level> coarse;
  const Level* level = &finest;
  for (Labels unit_of; !(unit_of = improve_level(*level, units, pass, random, space)).empty();) {
    const NodeId count = label_bound(unit_of);
    coarse = level->merge(unit_of, count, space);
    level = coarse.get();
    units = units.merged(unit_of, count);
    merges.push_back(std::move(unit_of));
    pass.settled = 0;
  }
  Labels labels = std::move(units.labels);
  if (communities != nullptr) *communities = level->summarise(labels, label_bound(labels), space);
  coarse.reset();
  for (; !merges.empty(); merges.pop_back()) {
    look_up(merges.back(), labels);
    labels = std::move(merges.back());
  }
  finest.finish(labels, space);
  return labels;
}

}  // namespace dhnet::detail
