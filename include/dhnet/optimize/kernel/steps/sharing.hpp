#pragma once

// How the steps share out their work. A *split* graph knows the degree and the signature of each
// unit, but has the links of only some. The steps ask it through these seams what to work on, and
// for any other graph the seams do nothing. mpi/search/ has the other side.

#include <span>

#include "dhnet/detail/groups.hpp"
#include "dhnet/detail/peers.hpp"
#include "dhnet/optimize/kernel/level.hpp"

namespace dhnet::detail {

template <class Graph>
std::size_t workers_for(const Graph& graph) {
  return graph.link_count() < shared_links ? 1 : crew_size();
}

/// Calls visit(begin, end, worker) over `count` items that have all the graph's links.
template <class Graph, class Visit>
void share_links(const Graph& graph, std::size_t count, const Visit& visit) {
  const std::size_t workers = workers_for(graph);
  parallel_ranges(workers, count, std::min<std::size_t>(count / (64 * workers), 127) + 1, visit);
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

template <class Graph>
concept Split = Graph::is_split;

template <class Graph>
Peers& peers_of(const Graph& graph) {
  if constexpr (Split<Graph>) return graph.peers();
  return Peers::none();
}

template <class Graph>
bool owns(const Graph& graph, NodeId unit) {
  if constexpr (Split<Graph>) return graph.owns(unit);
  return true;
}

template <class Graph>
void hold_signatures(const Graph& graph) {
  if constexpr (Split<Graph>) graph.take_signatures_back();
}

/// Gives all ranks the numbers that one of them has set. On the others they must be 0.
template <class Graph, class Numbers>
void pool(const Graph& graph, Numbers& numbers) {
  if constexpr (Split<Graph>) graph.peers().reduce_each(numbers, std::plus());
}

/// Calls visit(unit) for each unit whose links this rank has.
template <class Graph, class Visit>
void for_each_own_unit(const Graph& graph, const Visit& visit) {
  share_links(graph, graph.size(), [&](std::size_t begin, std::size_t end, std::size_t) {
    for (auto unit = static_cast<NodeId>(begin); unit < end; ++unit) {
      if (owns(graph, unit)) visit(unit);
    }
  });
}

/// The work on groups of units where one process does it all.
struct AllGroups {
  NodeId count;
  /// No fewer than the members of its groups have.
  std::size_t links;

  /// Calls task(first, end) for runs of groups, which its threads may then share.
  template <class Task>
  void for_each_run(const Task& task) const {
    task(NodeId{0}, count);
  }
};

template <class Graph>
auto own_groups(const Graph& graph, const Groups& groups) {
  if constexpr (Split<Graph>) {
    return graph.own_groups(groups);
  } else {
    return AllGroups{static_cast<NodeId>(groups.size()), graph.link_count()};
  }
}

/// Within a run: says that the links of units[at] are needed now, and those of the others soon.
template <class Graph>
void need_links(const Graph& graph, std::span<const NodeId> units, std::size_t at) {
  if constexpr (Split<Graph>) graph.need_links(units.subspan(at));
}

/// The proposals for a batch where one process makes them all.
struct AllProposals {
  /// The units of a batch to propose for.
  static std::span<const NodeId> begin(std::span<const NodeId> batch) { return batch; }

  /// Whether all ranks know that a unit is waiting for a visit.
  static constexpr bool is_announced(NodeId /*unit*/) { return true; }

  /// Those of all ranks, in the order of the batch.
  template <class Slices, class... Unused>
  static Slices pool(Slices own, const Unused&... /*state*/) {
    return own;
  }
};

template <class Graph>
auto proposals_for(const Graph& graph) {
  if constexpr (Split<Graph>) {
    return graph.proposals();
  } else {
    return AllProposals{};
  }
}

}  // namespace dhnet::detail
