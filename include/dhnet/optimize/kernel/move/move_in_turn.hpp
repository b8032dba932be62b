#pragma once

// The moving step of the paper's Algorithm 1, as it is written there: take a unit, find the
// community that raises Q most, and move the unit into it.

#include <limits>
#include <span>
#include <vector>

#include "dhnet/optimize/kernel/move/agenda.hpp"
#include "dhnet/optimize/kernel/move/communities.hpp"
#include "dhnet/optimize/kernel/move/magnets.hpp"

namespace dhnet::detail {

/// The state of a moving phase.
struct Moving {
  Communities communities;
  Agenda agenda;
  std::vector<Chooser> choosers;  // One for each worker.
  Magnets magnets;
  bool closed = false;  // As in Pass.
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

template <class Graph>
Choice choose_for(const Graph& graph, const Assignment& assignment, NodeId unit, std::uint64_t salt,
                  Moving& state, std::size_t worker) {
  const Community* labels = assignment.labels.data();
  const Community own = labels[unit];
  if (assignment.is_pinned(unit)) return {own, 0, 0, 0};
  Chooser& chooser = state.choosers[worker];
  chooser.gather(
      graph, unit, graph.size(), [labels](NodeId other) { return labels[other]; },
      [own](Community community) { return community != own; });
  salt += unit * golden_ratio;
  return graph.signatures.is_signed()
             ? choose_under_signs(graph.signatures, unit, own, salt, state, worker)
             : chooser.choose(state.communities.sums(), own, state.communities.self_null(unit),
                              salt);
}

/// Marks the neighbours that may want to move once a unit is in `target`, and shows each link to
/// also(neighbour, weight).
template <class Graph, class Also>
void mark_neighbours(const Graph& graph, const Community* labels, NodeId unit, Community target,
                     Bitmap& marks, const Also& also) {
  graph.for_each_link(unit, [&](NodeId other, double weight) {
    // Under a dense matrix a negative entry makes the units in the target want to leave.
    marks.set(other, (labels[other] != target) == (weight > 0));
    also(other, weight);
  });
}

/// Moves these units one after the other, calls moved(unit, gain) after each move, and counts them.
/// The steps flatten their inner loops, since g++ stops inlining in a program of this size.
template <class Graph, class Moved>
[[gnu::flatten]] std::size_t move_in_turn(const Graph& graph, Assignment& assignment,
                                          std::span<const NodeId> units, std::uint64_t salt,
                                          Moving& state, const Moved& moved) {
  std::size_t count = 0;
  for (std::size_t at = 0; at < units.size(); ++at) {
    prefetch_after(graph, units, at);
    const NodeId unit = units[at];
    const Choice choice = choose_for(graph, assignment, unit, salt, state, 0);
    if (choice.target == assignment.labels[unit]) continue;
    mark_neighbours(graph, assignment.labels.data(), unit, choice.target, state.agenda.marks(0),
                    [](NodeId, double) {});
    if (!state.communities.relocate(assignment.labels, graph.signatures, unit, choice.target))
      continue;
    moved(unit, choice.gain);
    ++count;
  }
  return count;
}

}  // namespace dhnet::detail
