#pragma once

#include <span>
#include <vector>

#include "dhnet/analysis/detail/community_links.hpp"
#include "dhnet/network/labels.hpp"

namespace dhnet {

/// For each node, how its links divide between its own community and the next. A node with a large
/// `second_share` bridges the two. Direction is ignored. Throws Error for a signed network.
inline std::vector<Tie> ties(const Network& network, std::span<const Community> labels,
                             const Objective& objective = {}) {
  detail::CommunityLinks links(network, labels, objective, "--ties");
  std::vector<Tie> all(labels.size());
  for (NodeId node = 0; node < labels.size(); ++node) {
    Tie tie{.share = 0};
    links.for_each_community(node, [&](Community index, double sum) {
      detail::count_tie(tie, labels[node], links.partition.numbers[index], sum);
    });
    if (tie.weight > 0) all[node] = detail::as_shares(tie);
  }
  return all;
}

}  // namespace dhnet
