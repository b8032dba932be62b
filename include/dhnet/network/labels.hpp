#pragma once

// Labels by name, and what else can be known about each node.

#include <span>
#include <string>
#include <vector>

#include "dhnet/network/detail/partition.hpp"

namespace dhnet {

/// A node, by number and by name.
struct Member {
  NodeId node = 0;   ///< Its id.
  std::string type;  ///< The name of its type.
  std::string name;  ///< Its name within that type.
};

/// The nodes of one community, type after type.
inline std::vector<Member> members(const Network& network, std::span<const Community> labels,
                                   Community community) {
  detail::require_length(network, labels);
  std::vector<Member> found;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (labels[node] == community)
      found.push_back({node, network.type_name(network.type_of(node)), network.node_name(node)});
  }
  return found;
}

/// The labels of one network for another, matched by type and name, with `unlabelled` for new
/// nodes. One new node shifts the ids of all later types, so labels never fit another network as
/// they are.
inline Labels carry_labels(const Network& from, std::span<const Community> labels,
                           const Network& to) {
  detail::require_length(from, labels);
  Labels carried(to.node_count(), unlabelled);
  for (TypeId type = 0; type < to.type_count(); ++type) {
    const std::optional<TypeId> old_type = from.find_type(to.type_name(type));
    const NodeId first = to.first_node(type);
    for (NodeId node = first; old_type && node < first + to.node_count(type); ++node) {
      if (const auto old = from.find_node(*old_type, to.node_name(node)))
        carried[node] = labels[*old];
    }
  }
  return carried;
}

/// Where one node's links lead. Links are weighed as in Q. `second_share` can exceed `share`: Q
/// puts a node where it has most links beyond chance, and chance sends many to a large community.
struct Tie {
  double share = 1;               ///< The part that stays in its community. 1 if it has no links.
  Community second = unlabelled;  ///< The other community that gets most, if any gets some.
  double second_share = 0;        ///< The part that leads there.
  double weight = 0;              ///< All its links. A relation's links sum to its factor in L² Q.
};

namespace detail {

/// Adds the links that a node of `own` has to one community. The shares are sums until as_shares().
inline void count_tie(Tie& tie, Community own, Community community, double sum) {
  tie.weight += sum;
  if (community == own) {
    tie.share = sum;
  } else if (sum > tie.second_share || (sum == tie.second_share && community < tie.second)) {
    tie.second = community;
    tie.second_share = sum;
  }
}

inline Tie as_shares(const Tie& sums) {
  return {sums.share / sums.weight, sums.second, sums.second_share / sums.weight, sums.weight};
}

}  // namespace detail

/// A node in one of the communities that it belongs to.
struct Affiliation {
  NodeId node = 0;          ///< Its id.
  Community community = 0;  ///< The label.
  /// Its links to the community, weighed as in Q, over those of the average member of its type.
  double strength = 1;
};

/// Communities that overlap: a row for each membership, in order of node. A node's first row is its
/// own community.
using Affiliations = std::vector<Affiliation>;

/// Communities within communities.
struct Hierarchy {
  /// The communities, then each node's part of its community, then its part of that part, and so
  /// on. Parts are numbered from 0 by falling size. One that stays whole has `unlabelled` below it.
  std::vector<Labels> levels;
  /// Whether Options::cancel left some communities unsplit.
  bool cancelled = false;

  /// Such as "3.1.0": part 0 of part 1 of community 3.
  [[nodiscard]] std::string path(NodeId node) const {
    std::string text;
    for (const Labels& level : levels) {
      if (level.at(node) != unlabelled)
        text += detail::concat(text.empty() ? "" : ".", level[node]);
    }
    return text;
  }
};

}  // namespace dhnet
