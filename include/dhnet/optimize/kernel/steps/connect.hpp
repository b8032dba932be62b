#pragma once

// Most communities are one piece, which shows long before all their links have been seen. So each
// unit first joins two neighbours, and only those outside the main piece then join all. The idea is
// that of Afforest (Sutton, Ben-Nun and Barak 2018).

#include <atomic>
#include <utility>

#include "dhnet/optimize/kernel/steps/sharing.hpp"

namespace dhnet::detail {

/// The roots, once all ranks have told each other what they have joined. Every piece meets another
/// in each round, so few are needed.
inline Labels agreed_roots(Pieces& pieces, Peers& peers) {
  Labels roots = pieces.roots();
  for (bool agreed = peers.size() == 1; !agreed;) {
    Labels least = roots;
    peers.reduce_each(least, Least());
    agreed = !peers.any(least != roots);
    for (NodeId unit = 0; unit < least.size(); ++unit) pieces.join(unit, least[unit]);
    roots = pieces.roots();
  }
  return roots;
}

/// Leaves the pieces numbered in order of their first units.
template <class Graph>
void split_disconnected(const Graph& graph, Assignment& units) {
  const Labels& labels = units.labels;
  Pieces pieces(labels.size());
  Labels anchors(label_bound(labels), unlabelled);
  const bool any_tied = !units.pinned.empty() || graph.signatures.is_signed();
  for (NodeId unit = 0; any_tied && unit < labels.size(); ++unit) {
    NodeId& anchor = anchors[labels[unit]];
    if (units.is_pinned(unit) || graph.signatures.is_opposed(unit))
      pieces.join(unit, anchor = std::min(anchor, unit));
  }
  const auto join_neighbours = [&](NodeId unit, std::size_t most) {
    graph.for_each_link(unit, [&](NodeId other, double weight) {
      if (most == 0 || weight <= 0 || labels[other] != labels[unit]) return;
      pieces.join(unit, other);
      --most;
    });
  };
  for_each_own_unit(graph, [&](NodeId unit) { join_neighbours(unit, 2); });
  const Labels roots = agreed_roots(pieces, peers_of(graph));
  // Any piece would do as the main one, and that of the last member is most likely the largest.
  Buffer<std::atomic<NodeId>> lasts(anchors.size());
  for_each_index(labels.size(), [&](std::size_t from_end) {
    const auto unit = static_cast<NodeId>(labels.size() - 1 - from_end);
    improve(lasts[labels[unit]], unit, std::greater());
  });
  for_each_own_unit(graph, [&](NodeId unit) {
    if (roots[unit] != roots[lasts[labels[unit]].load(std::memory_order_relaxed)])
      join_neighbours(unit, graph.degree(unit));
  });
  units.labels = agreed_roots(pieces, peers_of(graph));
  renumber(units.labels);
}

}  // namespace dhnet::detail
