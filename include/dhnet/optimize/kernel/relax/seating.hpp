#pragma once

// Which communities share a block, and so can trade members in a relaxation.

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "dhnet/detail/random.hpp"
#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/network/detail/partition.hpp"
#include "dhnet/optimize/kernel/relax/lanes.hpp"

namespace dhnet::detail {

struct Seating {
  /// For each community, its block and its lane in that.
  Labels blocks;
  std::vector<std::uint8_t> lanes;
  /// For each block, how many lanes are taken.
  std::vector<std::uint8_t> taken;
};

/// Joins blocks along the heaviest links between communities, for as long as the lanes last. The
/// links are blurred, so that the next seating parts other neighbours.
inline Seating seat(const UnitGraph& communities, Random& random) {
  // Enemies trade members too: a node in the wrong camp has edges to its own.
  const bool by_size = communities.signatures.is_signed();
  std::vector<std::tuple<float, NodeId, NodeId>> pairs;
  for (NodeId first = 0; first < communities.size(); ++first) {
    communities.for_each_link(first, [&](NodeId second, double weight) {
      if (by_size) weight = std::abs(weight);
      if (first < second && weight != 0)
        pairs.emplace_back(static_cast<float>(-weight * (0.5 + random.uniform())), first, second);
    });
  }
  std::sort(pairs.begin(), pairs.end());
  Labels parent = singletons(communities.size());
  std::vector<std::size_t> sizes(communities.size(), 1);
  const auto root = [&](NodeId community) {
    while (parent[community] != community) community = parent[community];
    return community;
  };
  for (const auto& [weight, first, second] : pairs) {
    const NodeId kept = root(first);
    const NodeId gone = root(second);
    if (kept == gone || sizes[kept] + sizes[gone] > lane_count) continue;
    parent[gone] = kept;
    sizes[kept] += sizes[gone];
  }
  Seating seating;
  for (NodeId community = 0; community < parent.size(); ++community)
    seating.blocks.push_back(root(community));
  seating.taken.resize(compact(seating.blocks).size());
  for (const Community block : seating.blocks) seating.lanes.push_back(seating.taken[block]++);
  return seating;
}

}  // namespace dhnet::detail
