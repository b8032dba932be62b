#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/describe/detail/roster.hpp"

namespace dhnet::detail {

/// Those of some members that are worth most, from the best.
inline std::vector<NodeId> best_members(std::span<const NodeId> some, std::span<const double> worth,
                                        std::size_t most) {
  std::vector<NodeId> own(some.begin(), some.end());
  keep_least(own, most,
             [&](NodeId a, NodeId b) { return std::pair(-worth[a], a) < std::pair(-worth[b], b); });
  return own;
}

/// Nodes that might name a community, each after its worth.
using Namesakes = std::vector<std::pair<double, NodeId>>;

/// The best few of each type. The members must be in order.
inline Namesakes namesakes(const Network& network, const Roster& roster,
                           std::span<const NodeId> members, std::span<const double> worth) {
  constexpr std::size_t most_per_type = 8;
  Namesakes found;
  while (!members.empty()) {
    const TypeId type = network.type_of(roster.node(members[0]));
    const auto end = std::partition_point(members.begin(), members.end(), [&](NodeId member) {
      return network.type_of(roster.node(member)) == type;
    });
    const auto count = static_cast<std::size_t>(end - members.begin());
    for (const NodeId member : best_members(members.first(count), worth, most_per_type))
      found.emplace_back(worth[member], roster.node(member));
    members = members.subspan(count);
  }
  return found;
}

}  // namespace dhnet::detail
