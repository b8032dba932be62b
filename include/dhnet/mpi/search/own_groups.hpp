#pragma once

// A rank's part of a step on groups: AllGroups, for a split graph.

#include <numeric>
#include <optional>

#include "dhnet/detail/groups.hpp"
#include "dhnet/mpi/search/ranges.hpp"

namespace dhnet::detail {

/// The links of each group's members. Each member counts as one more, since it is work too.
template <class Graph>
Buffer<std::size_t> group_links(const Graph& graph, const Groups& groups) {
  Buffer<std::size_t> links(groups.size(), 0);
  for (std::size_t group = 0; group < groups.size(); ++group) {
    for (const NodeId unit : groups[group]) links[group] += graph.degree(unit) + 1;
  }
  return links;
}

template <class Graph>
class OwnGroups {
 public:
  std::size_t links = 0;

  OwnGroups(const Graph& graph, const Groups& groups) : graph_(graph), groups_(groups) {
    const Buffer<std::size_t> all = group_links(graph, groups);
    const Ranges owners(all, graph.peers().size());
    first_ = owners.begin(graph.peers().rank());
    sizes_.resize(owners.end(graph.peers().rank()) - first_);
    std::copy_n(all.data() + first_, sizes_.size(), sizes_.begin());
    links = std::accumulate(sizes_.begin(), sizes_.end(), std::size_t{0});
  }

  /// A run's links are at hand, unless it is one group that outgrows the window. This thread
  /// then works alone, so that it can borrow as it goes.
  template <class Task>
  void for_each_run(const Task& task) const {
    for (NodeId begin = 0, end = 1; begin < sizes_.size(); begin = end++) {
      std::size_t size = sizes_[begin];
      while (end < sizes_.size() && size + sizes_[end] <= graph_.window()) size += sizes_[end++];
      std::optional<CrewScope> alone;
      if (size > graph_.window()) alone.emplace(1);
      if (!alone) graph_.borrow(groups_.members(first_ + begin, first_ + end));
      task(first_ + begin, first_ + end);
    }
    graph_.lend_to_the_end();
  }

 private:
  const Graph& graph_;
  const Groups& groups_;
  NodeId first_ = 0;
  /// The links of each of this rank's groups.
  Buffer<std::size_t> sizes_;
};

}  // namespace dhnet::detail
