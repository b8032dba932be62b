#pragma once

// The moving step of the paper's Algorithm 1, as it is written there: take a unit, find the
// community that raises Q most, and move the unit into it.

#include <limits>
#include <span>
#include <vector>

#include "dhnet/optimize/kernel/communities.hpp"
#include "dhnet/optimize/kernel/level.hpp"
#include "dhnet/optimize/kernel/move/agenda.hpp"
#include "dhnet/optimize/kernel/move/magnets.hpp"

namespace dhnet::detail {

/// The state of a moving phase.
struct Moving {
  Communities communities;
  Agenda agenda;
  std::vector<Chooser> choosers;  // One for each worker.
  Magnets magnets;
  bool closed = false;  // As in Sweep.
};

/// The choice of a gathered unit of a signed network. It stays out of line, so that the common case
/// is as quick as it would be alone.
[[gnu::noinline]] inline Choice choose_under_signs(const Signatures<float>& signatures, NodeId unit,
                                                   Community own, std::uint64_t salt, Moving& state,
                                                   std::size_t worker) {
  Chooser& chooser = state.choosers[worker];
  const Communities& communities = state.communities;
  const double self_null = communities.self_null(unit);
  if (signatures.is_opposed(unit)) {
    for (const Community magnet : state.magnets.strongest()) {
      if (magnet != own && communities.size(magnet) > 0) chooser.offer(magnet);
    }
    // Any move may change where such a unit gains most, so it is visited in every lap.
    state.agenda.marks(worker).set(unit);
  } else if (!state.closed) {
    return chooser.choose(communities.sums(), own, self_null, salt);
  }
  const double alone = state.closed ? -std::numeric_limits<double>::infinity() : 0;
  const Choice choice = chooser.choose_of_all(communities.sums(), own, self_null, alone, salt);
  return state.closed && communities.size(own) == 1 ? Choice{own, 0, 0, 0} : choice;
}

/// Chooses for a unit. If it wants to move, marks the neighbours that may then want to move too
/// and shows each link to also(neighbour, weight).
template <class Graph, class Also>
Choice choose_for(const Graph& graph, const Assignment& assignment, NodeId unit, std::uint64_t salt,
                  Moving& state, std::size_t worker, const Also& also) {
  const Community* labels = assignment.labels.data();
  const Community own = labels[unit];
  if (assignment.is_pinned(unit)) return {own, 0, 0, 0};
  Chooser& chooser = state.choosers[worker];
  chooser.gather(
      graph, unit, graph.size(), [labels](NodeId other) { return labels[other]; },
      [own](Community community) { return community != own; });
  salt += unit * golden_ratio;
  const Choice choice =
      graph.signatures.is_signed()
          ? choose_under_signs(graph.signatures, unit, own, salt, state, worker)
          : chooser.choose(state.communities.sums(), own, state.communities.self_null(unit), salt);
  if (choice.target == own) return choice;
  Bitmap& marks = state.agenda.marks(worker);
  graph.for_each_link(unit, [&](NodeId other, double weight) {
    // Under a dense matrix a negative entry makes the units in the target want to leave.
    marks.set(other, (labels[other] != choice.target) == (weight > 0));
    also(other, weight);
  });
  return choice;
}

/// Moves these units one after the other, and calls moved(unit, gain) after each move.
template <class Graph, class Moved>
void move_in_turn(const Graph& graph, Assignment& assignment, std::span<const NodeId> units,
                  std::uint64_t salt, Moving& state, const Moved& moved) {
  for (std::size_t at = 0; at < units.size(); ++at) {
    prefetch_after(graph, units, at);
    const NodeId unit = units[at];
    const Choice choice =
        choose_for(graph, assignment, unit, salt, state, 0, [](NodeId, double) {});
    if (state.communities.relocate(assignment.labels, unit, graph.signatures[unit], choice.target))
      moved(unit, choice.gain);
  }
}

}  // namespace dhnet::detail
