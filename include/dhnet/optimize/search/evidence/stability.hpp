#pragma once

// How well the search repeats itself with other seeds.

#include <optional>
#include <vector>

#include "dhnet/network/detail/overlap.hpp"
#include "dhnet/optimize/result.hpp"
#include "dhnet/optimize/search/search.hpp"

namespace dhnet::detail {

inline std::optional<Stability> measure_stability(Search& search, const Problem& problem,
                                                  const Search::Task& repeat,
                                                  const Labels& labels) {
  constexpr int repeats = 10;
  const auto outcomes =
      search.run("stability", repeats, problem.nodes->link_count(), Keep::all, repeat);
  if (search.halted()) return std::nullopt;
  const Partition partition(labels);
  Stability stability;
  stability.by_node.resize(labels.size());
  for (const Outcome& outcome : outcomes) {
    const Overlaps overlaps(partition, Partition(outcome.labels));
    stability.overall += overlaps.adjusted_rand();
    for (NodeId node = 0; node < labels.size(); ++node) {
      stability.by_node[node] += overlaps.jaccard(overlaps.cells[overlaps.cell_of[node]]);
    }
  }
  stability.overall /= repeats;
  stability.reproducible = stability.overall >= 0.5;
  std::vector<double> sums(partition.size());
  for (NodeId node = 0; node < labels.size(); ++node) {
    sums[partition.labels[node]] += stability.by_node[node] /= repeats;
  }
  const std::vector<NodeId> sizes = partition.sizes();
  for (std::size_t community = 0; community < sums.size(); ++community) {
    stability.by_community[partition.numbers[community]] = sums[community] / sizes[community];
  }
  return stability;
}

}  // namespace dhnet::detail
