#pragma once

#include <cstdint>
#include <vector>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/network/detail/partition.hpp"
#include "dhnet/optimize/kernel/level.hpp"

namespace dhnet::detail {

/// Makes each connected piece of a community a community, which never lowers Q. The pinned units of
/// a community stay together, and so do those with negative edges. Takes compact labels, and leaves
/// such.
template <class Graph>
void split_disconnected(const Graph& graph, Assignment& assignment, std::size_t count,
                        std::size_t workers) {
  const Labels& labels = assignment.labels;
  const Groups groups(labels, count);
  Labels founders(labels.size(), unlabelled);
  parallel_for(workers, count, [&](std::size_t community, std::size_t) {
    const std::span<const NodeId> members = groups[community];
    std::vector<NodeId> queue;
    std::size_t next = 0;
    const auto reach = [&](NodeId unit, NodeId founder) {
      if (labels[unit] != community || founders[unit] != unlabelled) return;
      founders[unit] = founder;
      queue.push_back(unit);
    };
    // Most communities are one piece, which is known long before all their links have been seen.
    const auto flood = [&] {
      for (; next < queue.size() && queue.size() < members.size(); ++next) {
        const NodeId founder = founders[queue[next]];
        prefetch_after(graph, queue, next);
        graph.for_each_link(queue[next], [&](NodeId other, double weight) {
          if (weight > 0) reach(other, founder);
        });
      }
    };
    for (const NodeId unit : members) {
      if (assignment.is_pinned(unit) || graph.signatures.is_opposed(unit))
        reach(unit, queue.empty() ? unit : queue[0]);
    }
    for (const NodeId unit : members) {
      flood();
      reach(unit, unit);
    }
  });
  compact(founders);
  assignment.labels = std::move(founders);
}

}  // namespace dhnet::detail
