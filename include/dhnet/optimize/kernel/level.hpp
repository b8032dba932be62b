#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "dhnet/optimize/kernel/sharing.hpp"

namespace dhnet::detail {

/// The communities of one level's units.
struct Assignment {
  /// Each is below the number of units.
  Labels labels;
  /// Units that never move. Empty if there are none.
  std::vector<std::uint8_t> pinned{};

  [[nodiscard]] bool is_pinned(NodeId unit) const { return !pinned.empty() && pinned[unit] != 0; }

  /// The assignment of the `count` units that `unit_of` merges these into, within communities.
  [[nodiscard]] Assignment merged(std::span<const NodeId> unit_of, std::size_t count) const {
    Assignment coarse{Labels(count), std::vector<std::uint8_t>(pinned.empty() ? 0 : count)};
    for (NodeId unit = 0; unit < labels.size(); ++unit) {
      coarse.labels[unit_of[unit]] = labels[unit];
      if (is_pinned(unit)) coarse.pinned[unit_of[unit]] = 1;
    }
    return coarse;
  }
};

/// Below this many links, sharing out a level's work costs more than it saves.
inline constexpr std::size_t shared_links = 30'000;
/// The same for moving, whose workers meet after each batch.
inline constexpr std::size_t parallel_links = 1'000'000;

template <class Graph>
std::size_t workers_for(const Graph& graph, std::size_t workers) {
  return graph.link_count() < shared_links ? 1 : workers;
}

/// Has the graph fetch what the units after units[at] will need.
template <class Graph>
void prefetch_after(const Graph& graph, std::span<const NodeId> units, std::size_t at) {
  if (at + 6 < units.size()) graph.prefetch_extents(units[at + 6]);
  if (at + 3 < units.size()) graph.prefetch_entries(units[at + 3]);
}

/// The same, and the entries of `values` that belong to the next unit's neighbours.
template <class Graph>
void prefetch_after(const Graph& graph, std::span<const NodeId> units, std::size_t at,
                    const std::uint32_t* values) {
  prefetch_after(graph, units, at);
  if (at + 1 < units.size()) graph.prefetch_neighbours(units[at + 1], values);
}

}  // namespace dhnet::detail
