#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "dhnet/network/ids.hpp"

namespace dhnet {

/// A node's community in one snapshot.
struct Membership {
  NodeId node = 0;                     ///< The node.
  std::optional<Snapshot> snapshot{};  ///< None for a node without timed edges: it holds in all.
  Community community = 0;             ///< Its community then.

  /// Compares all members.
  bool operator==(const Membership&) const = default;
};

/// Communities that change: memberships in order of node, and for each node in order of snapshot.
using History = std::vector<Membership>;

/// A node in another community than in its snapshot before.
struct Change {
  NodeId node = 0;        ///< The node.
  Snapshot snapshot = 0;  ///< The first snapshot in its new community.
  Community from = 0;     ///< The community that it left.
  Community to = 0;       ///< The one that it joined.
};

/// A change with the evidence for it, as from assess_changes().
struct AssessedChange : Change {
  /// The chance that the edges of a node that never moves would point to some change as clearly.
  /// It is not corrected for the number of nodes.
  double p = 1;
  /// Five or more nodes that make the same change at once, and far more than usually do, are a
  /// group. Groups are numbered from 0 in order of time. None for a lone move.
  std::optional<std::size_t> group{};
  /// Whether p is small even for the number of nodes, so that at most 5% of the sure changes are
  /// expected to be chance.
  bool sure = false;
};

/// The changes in a history, in its order.
inline std::vector<Change> changes(const History& history) {
  std::vector<Change> found;
  for (std::size_t at = 1; at < history.size(); ++at) {
    const Membership& before = history[at - 1];
    const Membership& now = history[at];
    if (now.node == before.node && now.community != before.community)
      found.push_back({now.node, now.snapshot.value_or(0), before.community, now.community});
  }
  return found;
}

}  // namespace dhnet
