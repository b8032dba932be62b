#pragma once

// The ways to seat communities for a relaxation.

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "dhnet/optimize/kernel/steps/sharing.hpp"

namespace dhnet::detail {

/// Joins blocks along the heaviest links between communities, for as long as the lanes last. The
/// links are blurred, so that the next seating parts other neighbours. `shares` are those of the
/// communities in the room that a block has. Any two fit.
inline Seating seat_neighbours(const UnitGraph& communities, std::vector<double> shares,
                               std::uint64_t seed) {
  using Pair = std::tuple<float, NodeId, NodeId>;
  std::vector<std::vector<Pair>> heaviest(communities.size());
  share_links(communities, heaviest.size(), [&](std::size_t begin, std::size_t end, std::size_t) {
    for (auto first = static_cast<NodeId>(begin); first < end; ++first) {
      Random random(seed + first);
      communities.for_each_link(first, [&](NodeId second, double weight) {
        // Enemies trade members too: a node in the wrong camp has edges to its own.
        if (communities.signatures.is_signed()) weight = std::abs(weight);
        if (weight != 0)
          heaviest[first].emplace_back(-weight * (0.5 + random.uniform()), first, second);
      });
      keep_least(heaviest[first], lane_count);
    }
  });
  std::vector<Pair> pairs;
  for (const std::vector<Pair>& own : heaviest) pairs.insert(pairs.end(), own.begin(), own.end());
  std::sort(pairs.begin(), pairs.end());
  Pieces pieces(communities.size());
  std::vector<std::size_t> sizes(communities.size(), 1);
  for (const auto& [weight, first, second] : pairs) {
    const NodeId one = pieces.root(first);
    const NodeId other = pieces.root(second);
    if (one == other || sizes[one] + sizes[other] > lane_count) continue;
    if (sizes[one] + sizes[other] > 2 && shares[one] + shares[other] > 1) continue;
    sizes[one] = sizes[other] += sizes[one];
    shares[one] = shares[other] += shares[one];
    pieces.join(one, other);
  }
  Seating seating{pieces.roots(), {}, {}};
  std::vector<std::uint8_t> taken(renumber(seating.blocks));
  for (const Community block : seating.blocks) seating.lanes.push_back(taken[block]++);
  for (const std::uint8_t count : taken) seating.active.push_back(count > 1);
  return seating;
}

/// Each community in a block of its own, from random lanes.
inline Seating seat_apart(NodeId count) {
  return {singletons(count), std::vector<std::uint8_t>(count), std::vector(count, true), true};
}

/// The chosen communities in block 0, in a lane each as far as these go. The others stay as they
/// are.
inline Seating seat_together(const std::vector<bool>& chosen, bool shuffled) {
  Seating seating{{}, {}, {true}, shuffled};
  std::size_t taken = 0;
  for (const bool in : chosen) {
    seating.blocks.push_back(in ? 0 : static_cast<Community>(seating.active.size()));
    seating.lanes.push_back(static_cast<std::uint8_t>(in ? taken++ % lane_count : 0));
    if (!in) seating.active.push_back(false);
  }
  return seating;
}

}  // namespace dhnet::detail
