#pragma once

// From the user's labels to a starting point, and from a partition back to the user's numbers.

#include <algorithm>
#include <span>
#include <unordered_set>
#include <vector>

#include "dhnet/network/detail/overlap.hpp"
#include "dhnet/optimize/kernel/level.hpp"

namespace dhnet::detail {

/// `initial`, overruled by `fixed`. Either may be empty.
inline Assignment starting_point(const Network& network, const Labels& initial,
                                 const Labels& fixed) {
  if (initial.empty() && fixed.empty()) return {singletons(network.node_count())};
  Assignment start{initial.empty() ? fixed : initial, std::vector<std::uint8_t>(fixed.size())};
  for (NodeId node = 0; node < fixed.size(); ++node) {
    if (fixed[node] == unlabelled) continue;
    start.labels[node] = fixed[node];
    start.pinned[node] = 1;
  }
  compact(start.labels);
  if (!initial.empty()) start.labels = connected_pieces(network, start.labels, fixed);
  return start;
}

/// Numbers communities from 0 in the given order. Before that, one with fixed nodes takes their
/// number, and then each number of `initial` goes to the community with most of its nodes.
inline Labels number_communities(const Partition& partition, const std::vector<Community>& order,
                                 const Labels& initial, const Labels& fixed) {
  std::vector<Community> number(partition.size(), unlabelled);
  std::unordered_set<Community> taken;
  const auto offer = [&](Community community, Community wanted) {
    if (wanted != unlabelled && number[community] == unlabelled && taken.insert(wanted).second) {
      number[community] = wanted;
    }
  };
  for (NodeId node = 0; node < fixed.size(); ++node) offer(partition.labels[node], fixed[node]);
  if (!initial.empty()) {
    const Partition before(initial);
    std::vector<Overlap> cells = Overlaps(partition, before).cells;
    std::stable_sort(cells.begin(), cells.end(),
                     [](Overlap a, Overlap b) { return a.size > b.size; });
    for (const Overlap& cell : cells) offer(cell.first, before.numbers[cell.second]);
    // A new community must not pass for one that has ended.
    taken.insert(before.numbers.begin(), before.numbers.end());
  }
  Community next = 0;
  for (const Community community : order) {
    if (number[community] != unlabelled) continue;
    while (taken.contains(next)) ++next;
    number[community] = next++;
  }
  Labels labels = partition.labels;
  for (Community& label : labels) label = number[label];
  return labels;
}

}  // namespace dhnet::detail
