#pragma once

// Ranks as one more way to share out the kernel's work. A *split* graph knows the degree and the
// signature of each unit, but has the links of only some. The phases ask it through these seams
// what to work on, and for any other graph the seams do nothing. mpi/search/ has the other side.

#include <span>

#include "dhnet/detail/groups.hpp"
#include "dhnet/network/ids.hpp"

namespace dhnet::detail {

template <class Graph>
concept Split = Graph::is_split;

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

  /// Gives all ranks the numbers that each has set. The others must be 0.
  template <class Numbers>
  void pool(Numbers& /*numbers*/) const {}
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
  static Slices pool(Slices own, Unused&... /*state*/) {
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
